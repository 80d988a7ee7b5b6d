import { parentPort, workerData } from 'node:worker_threads';
import { Detector } from '../detect/detector.js';
import type { WorkerSetup } from '../pipeline/pool.js';
import { fileReader } from './folder/read-files.js';
import { packSweeper } from './history/sweep.js';

/** The work that a worker thread can be given, by name. Jobs and results must survive a structured clone. */
const TASKS = { files: fileReader, sweep: packSweeper };

/** Smaller buffers are quicker to copy than to hand over. */
const WORTH_TRANSFER = 65_536;

const { task, options }: WorkerSetup = workerData;
const run = TASKS[task](options, new Detector(options));

parentPort?.on('message', (job: unknown) => {
  const result = run(job as never);
  const arrays = Object.values(result).filter(
    (field) => ArrayBuffer.isView(field) && field.byteLength > WORTH_TRANSFER,
  );
  parentPort?.postMessage(
    result,
    arrays.map((array) => array.buffer),
  );
});
parentPort?.postMessage('ready');
