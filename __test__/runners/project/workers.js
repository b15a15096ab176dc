const { isMainThread, Worker, workerData } = require('node:worker_threads');
const cases = require('./cases').passing(require('native-deep-equal'), { hasFakeDate: false });

if (isMainThread) {
  let passed = 0;
  for (const name of Object.keys(cases)) {
    new Worker(__filename, { workerData: name })
      .on('error', (error) => console.log(`${name}: ${error.stack}`))
      .on('exit', (code) => {
        if (code === 0) passed++;
        else process.exitCode = 1;
      });
  }
  process.on('exit', () => console.log(`${passed} workers passed`));
} else {
  cases[workerData]();
}
