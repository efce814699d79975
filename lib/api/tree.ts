/** A line of a tree, with the rows under it. Each row is its columns. */
export interface Branch {
  readonly title: string;
  readonly rows: readonly (readonly string[])[];
}

/** A tree of two levels, whose columns line up across all branches. */
export function printTree(title: string, branches: readonly Branch[]): string {
  const all = branches.flatMap(({ rows }) => rows);
  const widths = (all[0] ?? []).map((_, column) =>
    all.reduce((most, row) => Math.max(most, row[column]!.length), 0),
  );
  const aligned = (row: readonly string[]): string =>
    row
      .flatMap((cell, column) => (widths[column] ? cell.padEnd(widths[column]) : []))
      .join('  ')
      .trimEnd();

  const lines = branches.flatMap((branch, index) => {
    const [fork, stem] = index < branches.length - 1 ? ['├─', '│ '] : ['└─', '  '];
    return [`${fork} ${branch.title}`, ...branch.rows.map((row) => `${stem}   ${aligned(row)}`)];
  });
  return [title, ...lines].join('\n');
}
