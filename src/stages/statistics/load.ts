/** Most runs need none of this. */
export function statistics(): Promise<typeof import('../../channel/statistics/index.js')> {
  return import('../../channel/statistics/index.js');
}
