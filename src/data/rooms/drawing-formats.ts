/** The drawings and scenes that are read. */
export const DRAWING_FILE = /\.(dxf|obj|stl|ply|gltf|glb|xml)$/i;
/** Those that are not, with what to export in their place. */
const OTHER_FORMATS: [extension: RegExp, cure: string][] = [
  [/\.(dwg|dgn|dwf|vwx)$/i, 'Save it as an ASCII DXF file.'],
  [/\.(ifc|rvt|skp|blend|fbx|dae|3ds|3dm|3mf|amf|ste?p|ige?s|usd[acz]?|max)$/i, 'Export it as glTF, OBJ or STL.'],
];

export function isDrawing(file: string): boolean {
  return DRAWING_FILE.test(file) || OTHER_FORMATS.some(([extension]) => extension.test(file));
}

export function whyNotRead(file: string): string {
  const cure = OTHER_FORMATS.find(([extension]) => extension.test(file))?.[1] ?? 'Export it as one of those.';
  return `only DXF and OBJ, STL, PLY, glTF and Mitsuba XML are read. ${cure}`;
}
