/** Past these a file is refused, quickly and before memory is taken for it. */
export const LIMITS = {
  fileBytes: 2 ** 30,
  decompressedBytes: 2 ** 30,
  points: 4_000_000,
  rays: 10_000_000,
  nesting: 32,
  lineBytes: 2 ** 20,
  /** Titles and comments above the first row. */
  preambleBytes: 2 ** 20,
  columns: 1000,
  /** Numbers converted from one file: Y, Z, H and G parameters need every column. */
  numbers: 40_000_000,
  /** Arrays of a CITIfile, and blocks of a Keysight CSV file. */
  blocks: 20_000,
  /** Receivers, time steps and antenna pairs, multiplied together. */
  links: 1_000_000,
  /** Variables, fields and cells of a MAT, HDF5 or npz file. */
  arrays: 250_000,
  ports: 99,
} as const;
