"""The largest tables that are read, all well above real use. docs/file-formats.md states them."""

MEGABYTE = 1_000_000

TABLE_BYTES = 10 * MEGABYTE
WORKBOOK_UNZIPPED_BYTES = 30 * MEGABYTE
SHEETS = 100
ROWS = 50_000
COLUMNS = 500
TITLE_ROWS = 100  # the headings are looked for in this many filled rows
LAYERS = 2_000
CURVES = 2_000
DISTANCE_CLASSES = 500
MERGED_CELLS = 200_000
