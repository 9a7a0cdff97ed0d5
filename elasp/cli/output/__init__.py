"""Where text goes: standard error, standard output and files."""
