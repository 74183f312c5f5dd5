import { PACKAGES, SAMPLES } from "./packages.js";

/**
 * Packages that have declarations written or checked by people, and published code that uses them.
 *
 * `entry` is the source that the bare name leads to. `installs` are the `@types` and the dependents. `programs` are
 * globs of whole files in `node_modules`, and `examples` of the files whose comments or prose hold code. `given` types
 * the names that examples take for granted.
 */
export const CONSUMERS = {
  ol: {
    ...PACKAGES.ol,
    entry: "index.js",
    installs: { "ol-mapbox-style": "13.9.0", olcs: "2.23.1" },
    programs: ["ol-mapbox-style/src/*.js", "olcs/src/**/*.ts"],
  },
  cesium: {
    ...PACKAGES.cesium,
    root: ".",
    include: ["index.js", "Source/**/*.js"],
    exclude: ["Source/Assets/**", "Source/Workers/**"],
    handWritten: ["Source/Core/{Check,defined}.d.ts"],
    entry: "index.js",
    installs: { "@cesium/widgets": "16.2.0" },
    programs: ["@cesium/widgets/Source/**/*.js", "!**/ThirdParty/**"],
    examples: ["@cesium/engine/Source/**/*.js"],
    given: { Cesium: 'typeof import("@cesium/engine")' },
  },
  lib0: {
    name: "lib0",
    version: "0.2.120",
    root: ".",
    exclude: ["bin/**", "dist/**", "test.js", "webcrypto.{deno,react-native}.js"],
    entry: "index.js",
    installs: { yjs: "13.6.33", "y-protocols": "1.0.7" },
    programs: ["yjs/src/**/*.js", "y-protocols/*.js"],
  },
  "matter-js": {
    name: "matter-js",
    version: "0.20.0",
    root: "src",
    exclude: ["module/license.js"],
    entry: "module/main.js",
    installs: { "@types/matter-js": "0.20.2", "matter-attractors": "0.1.6", "matter-wrap": "0.2.0" },
    programs: ["matter-{attractors,wrap}/{index.js,docs/examples/*.js}"],
    given: { Matter: 'typeof import("matter-js")' },
  },
  mongoose: {
    name: "mongoose",
    version: "8.19.1",
    root: ".",
    include: ["index.js", "lib/**/*.js"],
    entry: "index.js",
    examples: ["mongoose/{README.md,lib/**/*.js}"],
    given: { mongoose: 'typeof import("mongoose")', Schema: 'typeof import("mongoose").Schema' },
  },
  express: {
    ...SAMPLES.express,
    needs: { "@types/send": "1.2.1", "@types/serve-static": "2.2.0" },
    entry: "index.js",
    installs: { "@types/express": "5.0.6" },
    examples: ["express/{Readme.md,lib/*.js}"],
    given: {
      express: 'typeof import("express")',
      app: 'ReturnType<typeof import("express")>',
      req: 'typeof import("express").request',
      res: 'typeof import("express").response',
    },
  },
  ws: {
    ...SAMPLES.ws,
    include: ["index.js", "wrapper.mjs", "lib/*.js"],
    entry: "wrapper.mjs",
    installs: { "@types/ws": "8.18.2" },
    examples: ["ws/README.md"],
  },
  commander: {
    ...SAMPLES.commander,
    entry: "index.js",
    examples: ["commander/{Readme.md,lib/*.js}"],
    given: { program: 'import("commander").Command' },
  },
  three: {
    ...SAMPLES.three,
    include: ["**/*.js"],
    exclude: ["nodes/**", "renderers/{common,webgpu,webgl-fallback}/**", "**/nodes/**", "Three.{TSL,WebGPU}*"],
    entry: "Three.js",
    installs: { "@types/three": "0.188.0" },
    programs: ["three/examples/jsm/{controls,curves,geometries,math,modifiers,utils}/*.js"],
  },
  "date-fns": {
    name: "date-fns",
    version: "2.30.0",
    root: "esm",
    type: "module",
    exclude: ["fp/**", "locale/!(en-US|_lib)/**", "locale/index.js"],
    entry: "index.js",
    examples: ["date-fns/esm/*/index.js"],
    given: { "*": "date-fns" },
  },
  "lodash-es": {
    ...SAMPLES["lodash-es"],
    entry: "lodash.js",
    installs: { "@types/lodash-es": "4.17.12" },
    examples: ["lodash-es/[a-z]*.js"],
    given: { _: 'typeof import("lodash-es")' },
  },
  ramda: {
    ...SAMPLES.ramda,
    entry: "index.js",
    installs: { "@types/ramda": "0.32.0" },
    examples: ["ramda/es/*.js"],
    given: { R: 'typeof import("ramda")' },
  },
  "markdown-it": {
    ...SAMPLES["markdown-it"],
    entry: "index.mjs",
    installs: { "@types/markdown-it": "14.2.0" },
    examples: ["markdown-it/{README.md,lib/*.mjs}"],
  },
  axios: {
    ...SAMPLES.axios,
    entry: "index.js",
    examples: ["axios/README.md"],
    given: { axios: 'typeof import("axios").default' },
  },
  winston: {
    ...SAMPLES.winston,
    entry: "winston.js",
    examples: ["winston/README.md"],
    given: { winston: 'typeof import("winston")', logger: 'ReturnType<typeof import("winston").createLogger>' },
  },
  protobufjs: {
    ...SAMPLES.protobufjs,
    entry: "index.js",
    installs: { "protobufjs-cli": "1.1.3" },
    programs: ["protobufjs-cli/{util.js,targets/*.js}"],
    examples: ["protobufjs/README.md"],
    given: { protobuf: 'typeof import("protobufjs")' },
  },
};
