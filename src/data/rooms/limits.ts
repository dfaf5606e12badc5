/** Past these a plan is refused, before any tracing. An office floor has a few thousand facets at most. */
export const TRACE_LIMITS = {
  facets: 20_000,
  cornersOfFacet: 1000,
  reflections: 8,
  transmissions: 32,
  diffractions: 2,
  /** For one transmitter. It is a few minutes of work. */
  beams: 100_000_000,
} as const;
