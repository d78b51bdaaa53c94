// Stands in for the native logger of code-server, which is installed without a C++ build.
// Without one, every output channel stays empty, the extension's log among them.
const fs = require("node:fs");
const path = require("node:path");

async function createLogger(_name, file) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.appendFileSync(file, "");
  let formatted = true;
  const write = (level) => (message) => {
    const time = new Date().toISOString().replace("T", " ").replace("Z", "");
    fs.appendFileSync(file, formatted ? `${time} [${level}] ${message}\n` : message);
  };
  const nothing = () => {};
  return {
    trace: write("trace"),
    debug: write("debug"),
    info: write("info"),
    warn: write("warning"),
    error: write("error"),
    critical: write("critical"),
    clearFormatters: () => (formatted = false),
    setLevel: nothing,
    setPattern: nothing,
    flush: nothing,
    drop: nothing,
  };
}

exports.createAsyncRotatingLogger = createLogger;
exports.createRotatingLogger = createLogger;
exports.setFlushOn = () => {};
