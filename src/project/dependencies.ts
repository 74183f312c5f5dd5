// Which packages a package.json lists, and which of them its consumers get.
import { isRecord } from "../model/json.js";
import { statOf } from "./disk.js";
import type { Manifest, Packages } from "./packages.js";
import { foldersUpFrom, joinPath } from "./paths.js";

const SHIPPED = ["dependencies", "peerDependencies", "optionalDependencies"] as const;
export const DEPENDENCY_FIELDS = [...SHIPPED, "devDependencies"] as const;

const isIn = (list: unknown, name: string): boolean => isRecord(list) && Object.hasOwn(list, name);

/** Whether consumers have the package `name` once they have installed this one. */
export const isShipped = (manifest: Manifest, name: string): boolean =>
  SHIPPED.some((key) => isIn(manifest[key], name));

/** Whether the manifest lists the package, or its types, in any field. */
export const isListed = (manifest: Manifest, name: string): boolean =>
  DEPENDENCY_FIELDS.some((key) => isIn(manifest[key], name) || isIn(manifest[key], typesPackageOf(name)));

/** A manifest with no list at all may be there only for its `type`, and says nothing of what is installed. */
export const hasLists = (manifest: Manifest): boolean => DEPENDENCY_FIELDS.some((key) => isRecord(manifest[key]));

/** `@types/scope__name` for `@scope/name`. */
export const typesPackageOf = (name: string): string => `@types/${name.replace(/^@(.+)\//, "$1__")}`;

/** The folder of a package, as the code in `folder` finds it. */
export function installedFolder(name: string, folder: string): string | undefined {
  return foldersUpFrom(folder)
    .map((each) => joinPath(each, "node_modules", name))
    .find((each) => statOf(each));
}

/** Whether the installed package `user`, or its types, depend on the package `name`. */
export function dependsOn(user: string, name: string, folder: string, packages: Packages): boolean {
  return [user, typesPackageOf(user)].some((each) => {
    const installed = installedFolder(each, folder);
    const manifest = installed && packages.around(installed)?.manifest;
    return manifest && (isShipped(manifest, name) || isShipped(manifest, typesPackageOf(name)));
  });
}
