"""Plots of results. Each takes an optional Matplotlib ``ax`` and returns the one it drew on."""

from hhmbo.report.convergence import plot_convergence
from hhmbo.report.layout import plot_layout
from hhmbo.report.roster_plots import plot_burdens, plot_cover, plot_roster

__all__ = ["plot_burdens", "plot_convergence", "plot_cover", "plot_layout", "plot_roster"]
