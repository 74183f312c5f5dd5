// A JSDoc plugin that goes with the template. JSDoc fails on a type that it cannot parse, and the template reads the
// sources itself, so JSDoc is handed empty ones.
"use strict";

const { existsSync, realpathSync } = require("fs");
const { dirname, resolve } = require("path");
const env = require("jsdoc/env");

/** The same config may also serve `-X`, or a template for HTML pages, and those need the sources. */
function isForOurTemplate({ template, configure = ".", explain }) {
  if (explain || typeof template !== "string") return false;
  const folders = [env.pwd, dirname(configure)].map((folder) => resolve(folder, template)).filter(existsSync);
  return folders.length
    ? realpathSync(folders[0]) === realpathSync(__dirname)
    : /^doclet-dts\/jsdoc\/?$/.test(template);
}

exports.handlers = {
  beforeParse(event) {
    if (isForOurTemplate(env.opts)) event.source = "";
  },
};
