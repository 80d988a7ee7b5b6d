import { expect } from 'vitest';
import { needs } from '../support/slow.js';
import { make, problemsOf, scanFiles } from './support.js';

const rulesOf = ({ findings }) => findings.map(({ file_path, rule_id }) => `${file_path} ${rule_id}`);

needs('openssl').test(
  "OpenSSL's private keys are findings, with the value that they have in PEM; what is public is not",
  async () => {
    const read = make(`
    openssl req -x509 -newkey rsa:1024 -nodes -subj /CN=a -keyout rsa.pem -out cert.pem
    openssl pkcs8 -topk8 -nocrypt -in rsa.pem -outform der -out pkcs8
    openssl pkcs8 -topk8 -passout pass:any -in rsa.pem -outform der -out encrypted
    openssl rsa -traditional -in rsa.pem -outform der -out pkcs1
    openssl ecparam -name prime256v1 -genkey -noout -outform der -out sec1
    openssl genpkey -algorithm ed25519 -outform der -out ed25519
    openssl pkcs12 -export -passout pass:any -inkey rsa.pem -in cert.pem -out modern.p12
    openssl pkcs12 -export -legacy -passout pass:any -inkey rsa.pem -in cert.pem -out legacy.p12
    openssl pkcs12 -export -keypbe NONE -certpbe NONE -passout pass: -inkey rsa.pem -in cert.pem -out open.p12
    openssl pkcs12 -export -nokeys -passout pass:any -in cert.pem -out trust.p12
    openssl x509 -in cert.pem -outform der -out cert
    openssl pkey -pubout -in rsa.pem -outform der -out public
    openssl rsa -RSAPublicKey_out -in rsa.pem -outform der -out public1
    openssl req -new -key rsa.pem -subj /CN=a -outform der -out request
    openssl crl2pkcs7 -nocrl -certfile cert.pem -outform der -out chain`);
    const keys = read('ed25519', 'encrypted', 'legacy.p12', 'modern.p12', 'open.p12', 'pkcs1', 'pkcs8', 'sec1');
    const cut = keys['modern.p12'].subarray(0, -200);
    const result = await scanFiles({
      ...keys,
      cut,
      ...read('trust.p12', 'cert', 'public', 'public1', 'request', 'chain'),
    });
    expect(rulesOf(result)).toEqual([
      'ed25519 pkcs8-private-key',
      'encrypted pkcs8-encrypted-private-key',
      'legacy.p12 pkcs12-private-key',
      'modern.p12 pkcs12-private-key',
      'open.p12 pkcs8-private-key',
      'pkcs1 rsa-private-key',
      'pkcs8 pkcs8-private-key',
      'sec1 ec-private-key',
    ]);
    const pem = read('rsa.pem')['rsa.pem'].toString().trim();
    expect([result.values[4], result.values[6]]).toEqual([pem, pem]);
    expect(problemsOf(result)).toEqual(['cut broken-document', 'trust.p12 encrypted-document']);
  },
);

needs('keytool').test("keytool's stores are findings if they hold a key, other than Android's debug key", async () => {
  const read = make(`
    tool() { keytool -J-XX:TieredStopAtLevel=1 -storepass secret -keypass secret -noprompt "$@"; }
    openssl req -x509 -newkey ed25519 -nodes -subj /CN=a -keyout key.pem -out cert.pem
    tool -importcert -file cert.pem -storetype jks -keystore trust
    cp trust mixed
    tool -genkeypair -keyalg EC -dname CN=a -alias release -keystore mixed
    tool -genkeypair -keyalg EC -dname CN=a -alias androiddebugkey -storetype pkcs12 -keystore debug
    tool -genseckey -keyalg AES -keysize 128 -storetype jceks -keystore sealed`);
  const result = await scanFiles(read('trust', 'mixed', 'debug', 'sealed'));
  expect(rulesOf(result)).toEqual(['mixed java-keystore-private-key', 'sealed java-keystore-private-key']);
  expect(result.report.summary).toMatchObject({ hidden: { placeholder: 1 }, problems: [] });
});
