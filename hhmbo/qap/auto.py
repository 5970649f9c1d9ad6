from hhmbo.qap.tabu import search
