import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findProgram } from '../../bench/support/measure.js';
import { awsKeyId, randomString } from '../support/secrets.js';
import { needs, needsThat } from '../support/slow.js';
import { make, password, problemsOf, scanFiles } from './support.js';

const KEY = awsKeyId(1);
const passwords = (count) => Array.from({ length: count }, (_, seed) => password(seed + 1));
const FRAMEWORK = '/usr/share/android-framework-res/framework-res.apk';

async function expectOnly(files, values) {
  const result = await scanFiles(files);
  expect(result.values.sort()).toEqual(values.sort());
  expect(problemsOf(result)).toEqual([]);
  return result;
}

// PYTHONS may name more interpreters, with spaces between them.
const PYTHONS = (process.env.PYTHONS ?? 'python3').split(' ');

needs('python3').test.for(PYTHONS)(
  '%s: constants have their names, and bare entropy counts only with --binary',
  async (python) => {
    const [a, b, c, d, e, f] = passwords(6);
    const source = `
${Array.from({ length: 300 }, (_, index) => `setting${index} = "value ${index}"`).join('\n')}
SMTP_PASSWORD = "${a}"
DATABASE = {"USER": "shop", "PASSWORD": "${b}", "PORT": 5432}
FIELDS = ["password", "Surname2024x"]
nonce = ("${randomString(1)}", 1.5, 10 ** 30, None)
config["DB_PASSWORD"] = "${c}"
class Client:
    def open(self):
        self.password = "${d}"
        db_password = "${e}"
        return connect(user="shop", password="${f}", host=HOST), [b"${KEY}"]`;
    const files = make(`${python} -c 'import py_compile; py_compile.compile("a.py", "a.pyc")'`, { 'a.py': source })(
      'a.pyc',
    );
    const { findings } = await expectOnly(files, [a, b, c, d, e, f, KEY]);
    expect(findings[0].document).toEqual({ format: 'pyc' });
    expect((await scanFiles(files, '--binary')).values.join()).toContain(randomString(1));
  },
);

needs('javac', 'zip').test('a Java class in a jar: fields, calls, annotations and concatenations', async () => {
  const [a, b, c, d] = passwords(4);
  const source = `
@interface Header { String value(); }
class A {
  static final long BIG = 1L << 40;
  static final String DB_PASSWORD = "${a}";
  String smtpPassword = "${b}";
  String prompt = "Password:", next = "Surname2024x", nonce = "${randomString(1)}";
  @Header("${KEY}") void open(String host) throws Exception {
    System.setProperty("keystore.password", "${c}");
    java.sql.DriverManager.getConnection("jdbc:h2:shop", "shop", "${d}");
    System.out.println(host + "${awsKeyId(2)}" + host + "&password=" + host);
  }
}`;
  const files = make('javac -J-XX:TieredStopAtLevel=1 A.java; zip a.jar *.class', { 'A.java': source })('a.jar');
  const { findings } = await expectOnly(files, [a, b, c, d, KEY, awsKeyId(2)]);
  expect(findings[0]).toMatchObject({ file_path: 'a.jar!A.class', document: { format: 'class' } });
});

const withAapt = needsThat(findProgram('aapt') && existsSync(FRAMEWORK), 'aapt and android-framework-res');

withAapt.test("an APK's manifest and resources, from aapt and aapt2", async () => {
  const [a, b] = passwords(2);
  const read = make(
    `aapt package -M AndroidManifest.xml -S res -I ${FRAMEWORK} -F old.apk
     aapt2 compile --dir res -o res.zip
     aapt2 link --manifest AndroidManifest.xml -I ${FRAMEWORK} --enable-sparse-encoding -o new.apk res.zip`,
    {
      'AndroidManifest.xml': `<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="test.shop"><application>
        <meta-data android:name="shop.SMTP_PASSWORD" android:value="${a}"/></application></manifest>`,
      'res/values/strings.xml': `<resources><string name="db_password">${b}</string><string name="password">Password</string>
        <string name="nonce">${randomString(1)}</string><string-array name="ids"><item>é ${KEY}</item></string-array></resources>`,
    },
  );
  await expectOnly(read('old.apk', 'new.apk'), [a, b, KEY, a, b, KEY]);
});

test("Android's compiled code has its strings read", async () => {
  const header = Buffer.alloc(0x74);
  header.write('dex\n035\0');
  for (const [at, value] of [
    [0x38, 1],
    [0x3c, 0x70],
    [0x70, 0x74],
  ])
    header.writeUInt32LE(value, at);
  await expectOnly({ 'classes.dex': Buffer.concat([header, Buffer.from(`\x14${KEY}\0`)]) }, [KEY]);
});

needs('python3').test(
  'a binary property list: nested values, UTF-16, data, a list inside a list, and a keyed archive',
  async () => {
    const [a, b, c, d] = passwords(4);
    const source = `
from plistlib import *
write = lambda value: dumps(value, fmt=FMT_BINARY)
archive = {"$objects": ["$null", {"NS.keys": [UID(2)], "NS.objects": [UID(3)]}, "password", "${c}"]}
bomb = ["end"]
for _ in range(200): bomb = [bomb, bomb]
open("a.plist", "wb").write(write({
  "accounts": [{"password": "${a}", "port": 25}], "note": "é ${KEY}", "nonce": "${randomString(1)}", "bomb": bomb,
  "smtpPassword": b"${b}", "saved": write(archive), "inner": write({"dbPassword": "${d}"})}))`;
    await expectOnly(make('python3 a.py', { 'a.py': source })('a.plist'), [a, b, c, d, KEY]);
  },
);
