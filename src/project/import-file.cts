// A file of its own, outside the command's bundle: a script that comes from kept compiled code cannot `import()`.
export = (url: string): Promise<Record<string, unknown>> => import(url);
