// Preloaded where there is no pseudo-terminal: the command then takes its pipes for one.
for (const stream of [process.stdin, process.stdout, process.stderr])
  Object.assign(stream, { isTTY: true, columns: 110, rows: 40, setRawMode: () => stream });
