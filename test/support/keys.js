// Private keys that are the same on every run. Node's own generator takes no seed.
import { checkPrimeSync, createECDH, createPrivateKey, createPublicKey } from 'node:crypto';
import { noise } from './secrets.js';

const EXPONENT = 65537n;

function prime(bits, seed) {
  let candidate = BigInt(`0x${noise(bits / 8, seed).toString('hex')}`) | (3n << BigInt(bits - 2)) | 1n;
  while (candidate % EXPONENT === 1n || !checkPrimeSync(candidate)) candidate += 2n;
  return candidate;
}

/** By the extended Euclidean algorithm. */
function inverse(value, modulus) {
  let [rest, nextRest, factor, nextFactor] = [modulus, value % modulus, 0n, 1n];
  while (nextRest > 0n) {
    const quotient = rest / nextRest;
    [rest, nextRest] = [nextRest, rest - quotient * nextRest];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return (factor + modulus) % modulus;
}

function base64url(number) {
  const hex = number.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url');
}

export function rsaKeys(bits) {
  const [p, q] = [prime(bits / 2, 1), prime(bits / 2, 2)];
  const d = inverse(EXPONENT, (p - 1n) * (q - 1n));
  const numbers = { n: p * q, e: EXPONENT, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) };
  const fields = Object.entries(numbers).map(([name, number]) => [name, base64url(number)]);
  const privateKey = createPrivateKey({ format: 'jwk', key: { kty: 'RSA', ...Object.fromEntries(fields) } });
  return { privateKey, publicKey: createPublicKey(privateKey) };
}

export function ellipticKey() {
  const [curve, scalar] = [createECDH('prime256v1'), noise(32)];
  curve.setPrivateKey(scalar);
  const point = curve.getPublicKey();
  const [d, x, y] = [scalar, point.subarray(1, 33), point.subarray(33)].map((bytes) => bytes.toString('base64url'));
  return createPrivateKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', d, x, y } });
}
