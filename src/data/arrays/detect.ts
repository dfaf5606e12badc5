export type ArrayFormat = 'mat5' | 'hdf5' | 'npy' | 'npz';

function holds(bytes: Uint8Array, at: number, mark: string): boolean {
  for (let n = 0; n < mark.length; n++) if (bytes[at + n] !== mark.charCodeAt(n)) return false;
  return true;
}

/** The binary array format that the first bytes announce, whatever the file is called. */
export function detectArrayFormat(bytes: Uint8Array): ArrayFormat | undefined {
  if (holds(bytes, 0, '\x93NUMPY')) return 'npy';
  if (holds(bytes, 0, 'PK\x03\x04') || holds(bytes, 0, 'PK\x05\x06')) return 'npz';
  // MAT 7.3 is HDF5 behind a header of 512 bytes.
  if (holds(bytes, 0, '\x89HDF\r\n') || holds(bytes, 0, 'MATLAB 7.3') || holds(bytes, 512, '\x89HDF\r\n'))
    return 'hdf5';
  if (holds(bytes, 124, '\x00\x01IM') || holds(bytes, 124, '\x01\x00MI')) return 'mat5';
  return undefined;
}
