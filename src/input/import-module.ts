/** Loads a module from outside the bundle. A script cannot, so the build puts src/launch's own in its place. */
export function importModule(url: string): Promise<unknown> {
  return import(url);
}
