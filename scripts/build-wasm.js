import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';

const CACHE = 'node_modules/.cache/tartufo-ts';
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--use', 'abort='];

/** Compiles wasm/ into dist/. The compiler takes seconds, so its results are kept by the hash of their source. */
export async function buildWasm(dist) {
  const sources = readdirSync('wasm', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const hash = createHash('sha256').update(FLAGS.join());
  for (const file of sources.sort()) hash.update(readFileSync(`wasm/${file}`));
  const digest = hash.digest('hex').slice(0, 16);
  mkdirSync(CACHE, { recursive: true });
  for (const name of ['prefilter', 'pack']) {
    const cached = `${CACHE}/${name}-${digest}.wasm`;
    if (!existsSync(cached)) {
      const { main } = await import('assemblyscript/asc');
      const partial = `${cached}.${process.pid}.wasm`;
      const { error } = await main([`wasm/${name}/index.ts`, '--outFile', partial, ...FLAGS], {
        stderr: process.stderr,
      });
      if (error) throw error;
      renameSync(partial, cached);
    }
    copyFileSync(cached, `${dist}/${name}.wasm`);
  }
}
