"""Sheets, which have one individual a row: from delimited text or from a workbook."""
