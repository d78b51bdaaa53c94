// For `npm install --global` from a git URL, npm puts a link to its temporary clone where the package
// belongs, unpacks through that link, and then deletes the clone. This puts the folder back in time.
import fs from "node:fs";
import path from "node:path";

const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
const isInNestedInstall = "_PACOTE_NO_PREPARE_" in process.env;
const clone = fs.realpathSync(".");

if (prefix && !isInNestedInstall && path.basename(clone).startsWith("git-clone")) {
  const folder = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  const isLink = fs.existsSync(folder) && fs.lstatSync(folder).isSymbolicLink();
  if (isLink && fs.realpathSync(folder) === clone) {
    fs.unlinkSync(folder);
    fs.mkdirSync(folder);
  }
}
