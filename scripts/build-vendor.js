// Libraries that load on first use, a file each in dist/vendor. As dependencies they would bring their sources, their
// other builds and install scripts, which is five times the size.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';

/** By the name that the source imports. */
const LIBRARIES = [
  ...['bullmq', 'ioredis', 'grammy', 'undici', 'aws4', 'isomorphic-git', 'ignore', 'picomatch', 'yaml', 'ibantools'],
  ...['csv-parse', 'csv-stringify/sync', '@streamparser/json', '@toon-format/toon', 'htmlparser2', '@clack/prompts'],
  ...['unpdf', 'libarchive-wasm', 'xz-decompress', 'fzstd', 'asn1js', 'fastest-levenshtein'],
];

const WASM = { 'libarchive-wasm': 'dist/libarchive.wasm', 'zlib-streams': 'dist/zlib-streams.wasm' };

/** What these libraries use if it is there, and we never need: a native speed-up, other databases, drawing. */
const LEFT_OUT = ['msgpackr-extract', 'pg', 'redis', '@napi-rs/canvas', 'encoding'];

/** What pdf.js uses of the JavaScript that is newer than Node 20. */
const POLYFILLS = [
  'iterator',
  'promise/try',
  'promise/with-resolvers',
  'set',
  'map',
  'weak-map',
  'math/sum-precise',
  'math/f16round',
  'typed-array/from-base64',
  'typed-array/from-hex',
  'typed-array/to-base64',
  'typed-array/to-hex',
  'array-buffer/transfer',
  'array-buffer/transfer-to-fixed-length',
  'array/from-async',
  'object/group-by',
  'regexp/escape',
  'url/parse',
];

const fileOf = (library) => `${library.replace('@', '').replaceAll('/', '-')}.cjs`;

/** Has our own bundles load each of the libraries from its file. */
export const FROM_VENDOR = {
  name: 'from-vendor',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      LIBRARIES.includes(path) ? { path, namespace: kind === 'dynamic-import' ? 'vendor-module' : 'vendor' } : null,
    );
    bundler.onResolve({ filter: /^\.\/vendor\/.*\.cjs$/ }, ({ path }) => ({ path, external: true }));
    bundler.onLoad({ filter: /./, namespace: 'vendor' }, ({ path }) => ({
      contents: `module.exports = require('./vendor/${fileOf(path)}');`,
    }));
    // `import()` of CommonJS in a chunk of its own would give only a default export, so these are told their names.
    bundler.onLoad({ filter: /./, namespace: 'vendor-module' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^(?!default$|__)\w+$/.test(name));
      const library = `const library = require('./vendor/${fileOf(path)}');`;
      return { contents: `${library} export default library; export const { ${names} } = library;` };
    });
  },
};

/** A library that needs another of the list shares our copy of it. */
const besideOthers = (own) => ({
  name: 'beside-others',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      path !== own && LIBRARIES.includes(path) ? { path: `./${fileOf(path)}`, external: true } : null,
    ),
});

/** Gives esbuild's results. */
export async function buildVendor(common, folder) {
  const chunk = (file, contents, plugins) =>
    build({
      ...common,
      stdin: { contents, resolveDir: '.' },
      outfile: `${folder}/${file}`,
      external: LEFT_OUT,
      plugins,
      minify: true,
      keepNames: true,
      legalComments: 'none',
      logLevel: 'error',
    });
  const results = await Promise.all([
    ...LIBRARIES.map((name) => chunk(fileOf(name), `module.exports = require('${name}');`, [besideOthers(name)])),
    chunk('polyfills.cjs', POLYFILLS.map((name) => `require('core-js/actual/${name}');`).join('')),
  ]);
  for (const [name, file] of Object.entries(WASM))
    copyFileSync(`node_modules/${name}/${file}`, `${folder}/${file.split('/').at(-1)}`);
  return results;
}

/** The licence of every package that went into these results. */
export function licencesOf(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const byName = new Map(
    [...new Set([...folders, ...Object.keys(WASM).map((name) => `node_modules/${name}`)])].map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
      const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying|notice)/i.test(file));
      const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
      if (texts.length === 0 && !license) throw new Error(`${name} names no licence`);
      return [`${name} ${version}`, texts.join('\n\n') || `Under the licence ${license}.`];
    }),
  );
  const sections = [...byName].sort().map(([name, text]) => `${name}\n\n${text}\n`);
  return sections.join(`\n${'-'.repeat(80)}\n\n`);
}
