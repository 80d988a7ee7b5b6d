import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildVendor, FROM_VENDOR, licencesOf } from './build-vendor.js';

const COMMON = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning', metafile: true };

/** The command decides on colour itself. chalk's own detection would load `node:tty`, which a commit hook feels. */
const WITHOUT_COLOR_DETECTION = {
  name: 'without-color-detection',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^#supports-color$/ }, ({ resolveDir }) => ({
      path: `${resolveDir}/vendor/supports-color/browser.js`,
    })),
};

/** commander can start a program for a subcommand. We never ask it to, and `node:child_process` is slow to load. */
const WITHOUT_SUBPROCESSES = {
  name: 'without-subprocesses',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /commander[\\/]lib/.test(importer) ? { path: 'child_process', namespace: 'empty' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** A bundle is given the `require` that it would make, and `node:module` would load Node's whole ESM loader. */
const OWN_REQUIRE = {
  name: 'own-require',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:module$/ }, () => ({ path: 'module', namespace: 'own-require' }));
    bundler.onLoad({ filter: /./, namespace: 'own-require' }, () => ({
      contents: 'export const createRequire = () => bundleRequire;',
    }));
  },
};

export async function buildBundles(dist) {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const installed = Object.keys({ ...dependencies, ...peerDependencies });
  const bundles = { cli: 'src/cli/main.ts', worker: 'src/sources/worker.ts' };
  const results = await Promise.all([
    // src/cli/launch/bundle.ts loads these, and says why.
    ...Object.entries(bundles).map(([name, entry]) =>
      build({
        ...COMMON,
        entryPoints: [entry],
        outfile: `${dist}/${name}.bundle.js`,
        // CommonJS cannot load chalk.
        external: installed.filter((each) => each !== 'chalk'),
        plugins: [WITHOUT_COLOR_DETECTION, WITHOUT_SUBPROCESSES, OWN_REQUIRE, FROM_VENDOR],
        supported: { 'dynamic-import': false },
        define: { 'import.meta.filename': 'bundleFile', 'import.meta.url': 'undefined' },
        minifyWhitespace: true,
        minifySyntax: true,
        // A profile needs the names.
        minifyIdentifiers: !process.argv.includes('--names'),
        lineLimit: 120,
        legalComments: 'none',
        banner: { js: '(function (module, require, bundleFile) {"use strict";const bundleRequire = require;' },
        footer: { js: '})' },
      }),
    ),
    build({
      ...COMMON,
      entryPoints: { index: 'src/index.ts', reader: 'src/content/isolated/thread.ts' },
      outdir: dist,
      format: 'esm',
      splitting: true,
      banner: {
        js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
      },
      external: installed,
      plugins: [FROM_VENDOR],
    }),
    buildVendor(COMMON, `${dist}/vendor`),
  ]);
  writeFileSync(`${dist}/LICENSES.txt`, licencesOf(results.flat()));
  const hash = createHash('sha256');
  for (const name of Object.keys(bundles)) {
    // esbuild escapes strings, but not regular expressions.
    const file = `${dist}/${name}.bundle.js`;
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const text = readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escaped);
    writeFileSync(file, text);
    hash.update(text);
  }
  await build({
    ...COMMON,
    entryPoints: ['src/cli/launch/cli.ts', 'src/cli/launch/worker.ts'],
    outdir: dist,
    outExtension: { '.js': '.cjs' },
    define: { BUILD_ID: JSON.stringify(hash.digest('hex').slice(0, 12)) },
    supported: { 'dynamic-import': false },
  });
}
