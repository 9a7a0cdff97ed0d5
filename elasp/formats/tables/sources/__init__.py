"""Where rows come from: delimited text and workbooks. Each becomes a grid of text."""
