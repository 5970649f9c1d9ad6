# Only other compiled modules call this one: see exchanges.pxd.
