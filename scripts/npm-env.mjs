/** npm tells its scripts about the project it was started in, which would misdirect an install elsewhere. */
export const envForOtherInstalls = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(key),
  ),
);
