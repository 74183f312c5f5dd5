/**
 * Published packages that ship their annotated sources. `root` is the folder that becomes `src`, and the globs are below
 * it. `handWritten` declarations are sources too. `needs` are packages that the comments import types from.
 */
export const PACKAGES = {
  vfile: { name: "vfile", version: "6.0.3", root: ".", handWritten: ["index.d.ts"] },
  ol: {
    name: "ol",
    version: "10.11.0",
    root: ".",
    exclude: ["dist/**"],
    needs: {
      "@types/arcgis-rest-api": "10.4.8",
      "@types/geojson": "7946.0.16",
      "@types/topojson-specification": "1.0.5",
      proj4: "2.22.0",
    },
  },
  cesium: {
    name: "@cesium/engine",
    version: "26.3.0",
    root: "Source",
    exclude: ["Assets/**", "Shaders/**", "ThirdParty/**", "Workers/**"],
    handWritten: ["Core/Check.d.ts", "Core/defined.d.ts"],
  },
  fx: { name: "@borgar/fx", version: "4.13.0", root: "lib", exclude: ["**/*.spec.js"] },
  "xlsx-populate": { name: "xlsx-populate", version: "1.21.0", root: "lib" },
  polymer: {
    name: "@polymer/polymer",
    version: "3.5.2",
    root: ".",
    exclude: ["externs/**"],
    handWritten: ["interfaces.d.ts"],
  },
};

const REACT = { "@types/react": "19.3.4" };
const sample = (name, version, include, more) => [name, { name, version, root: ".", include, ...more }];

/** Packages of many styles, on which no consumer may lose by leaving tsc. `include` are globs of their sources. */
export const SAMPLES = Object.fromEntries([
  // Checked JavaScript
  ["vfile", PACKAGES.vfile],
  sample("unified", "11.0.5", ["index.js", "lib/*.js"], { handWritten: ["index.d.ts"] }),
  sample("micromark", "4.0.3", ["**/*.js"], { root: "dev" }),
  sample("hast-util-to-html", "9.0.7", ["index.js", "lib/**/*.js"]),
  sample("yjs", "13.6.33", ["**/*.js"], { root: "src" }),
  sample("cborg", "4.3.2", ["cborg.js", "lib/*.js"], { exclude: ["lib/bin.js"], handWritten: ["interface.ts"] }),
  sample("enhanced-resolve", "5.27.3", ["**/*.js"], { root: "lib" }),
  sample("webpack-sources", "3.8.1", ["**/*.js"], { root: "lib" }),
  sample("espree", "11.2.0", ["espree.js", "lib/*.js"]),
  sample("commander", "15.1.0", ["index.js", "lib/*.js"]),
  // Components
  sample("@lion/ui", "0.21.1", ["{core,button,collapsible,icon,tabs}/src/*.js"], {
    root: "components",
    handWritten: ["{core,button,collapsible,icon,tabs}/types/*.ts"],
  }),
  sample("@vaadin/button", "25.3.0", ["**/*.js"], { root: "src" }),
  sample("react-transition-group", "4.4.5", ["**/*.js"], { root: "esm", type: "module", needs: REACT }),
  sample("@mui/base", "5.0.0-beta.40", ["{Badge,Button,Portal,useBadge,useButton,utils,composeClasses}/*.js"], {
    type: "module",
    needs: REACT,
  }),
  // ES modules with classic comments
  ["@borgar/fx", PACKAGES.fx],
  sample("three", "0.188.0", ["math/**/*.js", "constants.js", "utils.js"], { root: "src" }),
  sample("axios", "1.22.0", ["index.js", "lib/**/*.js"]),
  sample("markdown-it", "14.3.4", ["index.mjs", "lib/**/*.mjs"]),
  sample("ramda", "0.32.0", ["**/*.js"], { root: "es", type: "module" }),
  sample("lodash-es", "4.18.1", ["*.js"]),
  // CommonJS
  sample("ws", "8.23.4", ["index.js", "lib/*.js"]),
  sample("express", "5.3.0", ["index.js", "lib/*.js"]),
  sample("koa", "3.3.0", ["*.js"], { root: "lib" }),
  sample("winston", "3.19.0", ["**/*.js"], { root: "lib" }),
  sample("chai", "4.5.0", ["**/*.js"], { root: "lib" }),
  sample("protobufjs", "7.6.6", ["**/*.js"], { root: "src" }),
  sample("jszip", "3.10.2", ["**/*.js"], { root: "lib" }),
  sample("semver", "7.8.6", ["index.js", "{classes,functions,internal,ranges}/*.js"]),
  sample("eventemitter3", "5.0.4", ["index.js"]),
  sample("tapable", "2.3.6", ["*.js"], { root: "lib" }),
  ["xlsx-populate", PACKAGES["xlsx-populate"]],
  // UMD
  sample("papaparse", "5.7.2", ["papaparse.js"]),
  sample("big.js", "7.0.1", ["big.js"]),
  sample("howler", "2.2.4", ["howler.core.js"], { root: "src" }),
  sample("mustache", "4.2.0", ["mustache.js"]),
]);
