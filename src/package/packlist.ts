// Asks npm's own library what goes into a tarball.
import { stringsIn } from "../model/json.js";

/** The paths are relative to `folder`. `root` is that of the workspace, if its ignore lists count. */
export async function packedIn(folder: string, fields: Record<string, unknown>, root = folder): Promise<string[]> {
  const { default: packlist } = await import("npm-packlist"); // Most builds need not load it.
  const files = Array.isArray(fields.files) ? stringsIn(fields.files) : undefined;
  const main = typeof fields.main === "string" ? fields.main.replace(/^\.\//, "") : undefined;
  // It asks for a tree of the installed packages only to find the bundled ones.
  const tree = { path: folder, package: { files, main }, isProjectRoot: true, edgesOut: new Map() };
  const options = root === folder ? {} : { prefix: root, workspaces: [folder] };
  const packed = await packlist(tree as unknown as Parameters<typeof packlist>[0], { path: folder, ...options });
  // It writes `./@a` for `@a`, which tar would take for an archive.
  return packed.map((path) => path.replace(/^\.\//, ""));
}
