import { runScan } from '../../library/run-scan.js';
import { ImageScanner } from '../../sources/image/image-scanner.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const [image] = invocation.args;
  // The config of the working folder applies, since the image is usually built from it.
  // A config inside the image never does.
  const options = await invocation.loadOptions({ target: '.' });
  return runScan(new ImageScanner(image, options), invocation, { projectPath: image, whole: 'image' });
}
