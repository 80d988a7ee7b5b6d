/** A reporter that names each skipped test. A developer may lack a program, but with FAIL_ON_SKIP the run then fails. */
export default class Skips {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    // A test that `-t` left out has no note.
    const listed = skipped.filter((test) => test.result().note || process.env.FAIL_ON_SKIP);
    for (const test of listed)
      console.error(
        `Skipped (${test.result().note ?? 'no reason'}): ${test.module.relativeModuleId}: ${test.fullName}`,
      );
    if (listed.length > 0 && process.env.FAIL_ON_SKIP) process.exitCode = 1;
  }
}
