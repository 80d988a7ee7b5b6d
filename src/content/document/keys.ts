// Private keys in binary form. Each is written out in armour, where the catalog's rules find it, so a key in DER has the
// value that it has in PEM. No password is tried: an encrypted key is reported as it stands.

import { type AsnType, fromBER, ObjectIdentifier } from 'asn1js';
import { BrokenFile, DAMAGED, EncryptedFile } from '../broken.js';
import { asBuffer } from '../byte-reader.js';
import { ByteCursor } from './cursor.js';
import type { Field } from './field.js';

const Tag = { integer: 2, octets: 4, oid: 6, sequence: 16 } as const;
const PLAIN_CONTENT = '1.2.840.113549.1.7.1';
const Bag = {
  key: '1.2.840.113549.1.12.10.1.1',
  encryptedKey: '1.2.840.113549.1.12.10.1.2',
  secret: '1.2.840.113549.1.12.10.1.5',
  bags: '1.2.840.113549.1.12.10.1.6',
} as const;
const FRIENDLY_NAME = '1.2.840.113549.1.9.20';
/** PKCS #5 and PKCS #12. A digest or a public key has the shape of an encrypted key, but another algorithm. */
const PASSWORD_CIPHER = /^1\.2\.840\.113549\.1\.(?:5|12\.1)\./;
const Entry = { privateKey: 1, certificate: 2, secretKey: 3 } as const;
/** Enough of a JCEKS secret key's sealed object to hold the key. */
const SEALED_KEY_LENGTH = 1024;

/** Nothing if the file is some other structure, such as a public key. */
export function* derKey(bytes: Buffer): Iterable<Field> {
  const structure = structureIn(bytes);
  const label = structure && labelOf(partsOf(structure.result));
  if (label) yield armoured(label, bytes.subarray(0, structure.offset));
}

function labelOf(parts: AsnType[]): string | undefined {
  const tags = parts.map(({ idBlock }) => (idBlock.tagClass === 1 ? idBlock.tagNumber : -1));
  const begins = (...expected: number[]): boolean => expected.every((tag, index) => tags[index] === tag);
  if (begins(Tag.integer, Tag.sequence, Tag.octets) && oidOf(partsOf(parts[1])[0])) return 'PRIVATE KEY';
  if (begins(Tag.integer, Tag.octets) && tags.slice(2).every((tag) => tag < 0)) return 'EC PRIVATE KEY';
  if (begins(...Array(9).fill(Tag.integer))) return 'RSA PRIVATE KEY';
  if (begins(...Array(6).fill(Tag.integer)) && tags.length === 6) return 'DSA PRIVATE KEY';
  const isEncrypted = begins(Tag.sequence, Tag.octets) && PASSWORD_CIPHER.test(oidOf(partsOf(parts[0])[0]));
  return isEncrypted ? 'ENCRYPTED PRIVATE KEY' : undefined;
}

/** RFC 7292. Tools encrypt each key by itself and leave the list of keys open, so it can be read without the password. */
export function* pkcs12Keys(bytes: Buffer): Iterable<Field> {
  const [, authenticatedSafe] = partsOf(parsed(bytes));
  const contents = plainContentOf(authenticatedSafe);
  const keys = contents.flatMap((content) => [...keysInBags(plainContentOf(content))]);
  yield* keys;
  // Beside a key, the encrypted part is its certificates. Alone, it may be anything.
  if (keys.length === 0 && [authenticatedSafe, ...contents].some((info) => oidOf(partsOf(info)[0]) !== PLAIN_CONTENT))
    throw new EncryptedFile();
}

function* keysInBags(bags: AsnType[]): Iterable<Field> {
  for (const [type, wrapper, attributes] of bags.map(partsOf)) {
    const [value] = partsOf(wrapper);
    const kind = value && oidOf(type);
    if (kind === Bag.bags) yield* keysInBags(partsOf(value));
    if (kind !== Bag.key && kind !== Bag.encryptedKey && kind !== Bag.secret) continue;
    const alias = partsOf(attributes)
      .map(partsOf)
      .find(([id]) => oidOf(id) === FRIENDLY_NAME);
    const name = partsOf(alias?.[1])[0]?.valueBlock;
    if (name && 'value' in name && typeof name.value === 'string') yield { name: 'alias', value: name.value };
    yield armoured(kind === Bag.key ? 'PRIVATE KEY' : 'PKCS12 KEY', asBuffer(value.valueBeforeDecodeView));
  }
}

/** The list in a ContentInfo. Empty if that is encrypted, as a store's certificates usually are. */
function plainContentOf(contentInfo: AsnType | undefined): AsnType[] {
  const [type, wrapper] = partsOf(contentInfo);
  return oidOf(type) === PLAIN_CONTENT ? partsOf(parsed(octetsOf(partsOf(wrapper)[0]))) : [];
}

/** JKS and JCEKS. */
export function* keystoreKeys(bytes: Buffer): Iterable<Field> {
  const file = new ByteCursor(bytes, 4);
  const version = file.big(4);
  const passCertificate = (): void => {
    if (version > 1) file.pass(file.big(2));
    file.pass(file.big(4));
  };
  for (let left = file.big(4); left > 0; left--) {
    const entry = file.big(4);
    const alias = file.take(file.big(2)).toString();
    file.pass(8);
    if (entry === Entry.certificate) {
      passCertificate();
      continue;
    }
    if (entry !== Entry.privateKey && entry !== Entry.secretKey) throw new BrokenFile(DAMAGED);
    yield { name: 'alias', value: alias };
    if (entry === Entry.secretKey) {
      // A serialised Java object, whose end only Java can tell.
      yield armoured('JAVA KEYSTORE KEY', bytes.subarray(file.at, file.at + SEALED_KEY_LENGTH));
      if (left > 1) throw new BrokenFile('nothing after its first secret key can be found');
      return;
    }
    yield armoured('JAVA KEYSTORE KEY', file.take(file.big(4)));
    for (let chain = file.big(4); chain > 0; chain--) passCertificate();
  }
}

function parsed(bytes: Uint8Array): AsnType {
  const structure = structureIn(bytes);
  if (!structure) throw new BrokenFile(DAMAGED);
  return structure.result;
}

/** The first structure, and where it ends. asn1js tells of most faults by the offset, but throws for a bad date or string. */
function structureIn(bytes: Uint8Array): ReturnType<typeof fromBER> | undefined {
  try {
    const structure = fromBER(bytes);
    return structure.offset > 0 ? structure : undefined;
  } catch {
    return undefined;
  }
}

function partsOf(node: AsnType | undefined): AsnType[] {
  const block = node?.idBlock.isConstructed && node.valueBlock;
  return block && 'value' in block && Array.isArray(block.value) ? (block.value as AsnType[]) : [];
}

function oidOf(node: AsnType | undefined): string {
  return node instanceof ObjectIdentifier ? node.valueBlock.toString() : '';
}

/** BER, as Bouncy Castle and Firefox write it, may cut a string into pieces. */
function octetsOf(node: AsnType | undefined): Uint8Array {
  if (node?.idBlock.isConstructed) return Buffer.concat(partsOf(node).map(octetsOf));
  return node && 'valueHexView' in node.valueBlock ? node.valueBlock.valueHexView : Buffer.alloc(0);
}

function armoured(label: string, der: Buffer): Field {
  const body = der.toString('base64').replace(/.{1,64}/g, '$&\n');
  return { value: `-----BEGIN ${label}-----\n${body}-----END ${label}-----` };
}
