"""What Binsight refuses, and why. Every refusal names its limit."""

# Instances. Together these keep every sum that a kernel forms inside int64.
MAX_SIZE = 10**12  # in integer steps: a kilometre to the nanometre
MAX_PRICE = 10**12  # in integer steps
MAX_ITEMS = 10**9  # items of one instance; they are held as sizes with counts
MAX_TOTAL = 10**18  # of items x the largest stock size, and of items x the highest price
MAX_STOCK_SIZES = 500  # each is a row of the linear programme; offcuts on hand count too
MAX_LISTED_ITEMS = 20_000_000  # for methods that hold every item by itself, at about 60 bytes each

# Runs.
DEFAULT_TIME_LIMIT = 10.0  # seconds for each instance
MAX_TIME_LIMIT = 7 * 24 * 3600.0
MAX_SEED = 2**63 - 1  # what SQLite and the kernels hold
MAX_WORKERS = 256

# Files. Each is read whole, so its size bounds the memory.
MAX_FILE_BYTES = 100 * 2**20  # holds ten million items in a benchmark file
MAX_UNPACKED_BYTES = 500 * 2**20  # of a zip or a workbook
MAX_ARCHIVE_FILES = 20_000  # all of BPPLIB has about 6,200
MAX_ROWS = 2_000_000  # of an item list: twice what a spreadsheet holds
MAX_DIGITS = 30  # of one number; a spreadsheet writes 17 at most

# Experiments.
MAX_FACTORS = 6  # the ANOVA table has 2^factors rows
MAX_RUNS = 100_000  # treatments x replicates; the paper's design has 3,080

# The server.
MAX_QUEUED_JOBS = 32  # waiting in one lane
MAX_CACHE_BYTES = 256 * 2**20  # of cached results; saved plans and experiments are not cache
