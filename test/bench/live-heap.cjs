// Loaded into the server with `--require`. On a signal it collects garbage, and prints the megabytes that are left.
process.on("SIGUSR2", () => {
  globalThis.gc();
  console.error(process.memoryUsage().heapUsed / 2 ** 20);
});
