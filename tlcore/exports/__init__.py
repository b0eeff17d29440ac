"""Report, workbook and CSV files: a project in, bytes out."""
