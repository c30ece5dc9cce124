"""The largest accelerograms and libraries that are read, all well above real use. docs/records.md states them."""

from rslkit.readers.limits import MEGABYTE

RECORD_BYTES = 50 * MEGABYTE
FEWEST_SAMPLES = 10
SAMPLES = 1_000_000
COLUMNS = 50
TIME_STEPS = (0.0001, 0.1)  # s
LARGEST_PGA = 5.0  # g
FILES = 20_000  # in a library, with those inside its archives
LIBRARY_BYTES = 4_000 * MEGABYTE  # once unzipped
NESTED_ZIP_BYTES = 200 * MEGABYTE
ZIP_DEPTH = 3
