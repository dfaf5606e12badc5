import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyBuffer, recycle } from '../../src/dsp/spare-buffers.js';

const recordOf = (buffer) => ({ re: new Float64Array(buffer, 0, 0) });

test('a buffer is large enough, and is never lent twice at once, however often it was given back', () => {
  const lent = new Set();
  const bytes = fc.oneof(fc.nat(3000), fc.constantFrom(12_816, 12_900, 2 ** 21, 2 ** 21 + 1));
  fc.assert(
    fc.property(bytes, fc.nat(2), (wanted, returns) => {
      const buffer = anyBuffer(wanted);
      expect(buffer.byteLength).toBeGreaterThanOrEqual(wanted);
      expect(buffer.byteLength).toBeLessThanOrEqual(1.125 * wanted);
      expect(lent.has(buffer)).toBe(false);
      if (returns === 0) lent.add(buffer);
      for (let n = 0; n < returns; n++) recycle(recordOf(buffer));
    }),
    { numRuns: 300 },
  );
});

test("a spent record's buffer is used again, but only if it came from here", () => {
  const [own, foreign] = [anyBuffer(5000), new ArrayBuffer(5120)];
  [own, foreign].map(recordOf).forEach(recycle);
  expect(anyBuffer(5001)).toBe(own);
  expect(anyBuffer(5120)).not.toBe(foreign);
});
