import fc from 'fast-check';
import { unpack } from 'msgpackr';
import { expect, test } from 'vitest';
import { packView } from '../../src/present/report/page.js';
import { decode, encode } from '../../src/run/codec.js';

test('records come back as they went, typed arrays included', () => {
  const array = fc
    .oneof(fc.float64Array(), fc.float32Array(), fc.int32Array(), fc.uint8Array())
    .map((each) => each.subarray(1));
  fc.assert(
    fc.property(
      fc.array(fc.record({ name: fc.string(), level: fc.double().filter(Boolean), array }, { noNullPrototype: true })),
      (records) => {
        const plain = (each) => ({ ...each, array: [each.array.BYTES_PER_ELEMENT, ...each.array] });
        expect(decode(encode(records)).map(plain)).toEqual(records.map(plain));
      },
    ),
  );
});

test('an array is stored as a plain map that any MessagePack reader opens', () => {
  const { dtype, shape, data } = unpack(encode(Float64Array.of(1.5, 2)));
  expect([dtype, shape, Buffer.from(data).readDoubleLE(8)]).toEqual(['float64', [2], 2]);
});

test('a unit and a frame of the monitor stay whole, though msgpackr packs all in one buffer', () => {
  const frame = packView({ text: 'waits in a socket' });
  const units = [10, 20, 1e6, 30].map((length) => 'u'.repeat(length));
  const encoded = units.map((text) => encode({ text }));
  packView({ text: 'comes later' });
  expect(unpack(frame)).toEqual({ text: 'waits in a socket' });
  expect(encoded.map((bytes) => decode(bytes).text)).toEqual(units);
});

test('what would not come back the same is refused', () => {
  expect(() => encode({ seen: new Map() })).toThrow(/cannot hold a Map/);
});
