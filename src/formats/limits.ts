/** Past these a file is refused, quickly and before memory is taken for it. */
export const LIMITS = {
  fileBytes: 2 ** 30,
  decompressedBytes: 2 ** 30,
  points: 4_000_000,
  rays: 10_000_000,
  nesting: 32,
} as const;
