"""Sources that know their types. Each becomes `records`, of which `documents` makes grids with their declarations."""
