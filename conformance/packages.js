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
