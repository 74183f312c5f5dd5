/** Whether this process runs inside a package manager's `pack` or `publish`. */
export function isPacking(): boolean {
  return ["pack", "publish"].includes(process.env.npm_command ?? "") || process.env.npm_lifecycle_event === "prepack";
}
