/**
 * A value as TypeScript. Text goes through JSON, so a file's name stays text. A model that was defined in code cannot
 * be written out, so a variable of its name stands for it.
 */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  if ("name" in value && fields.some(([, field]) => typeof field === "function"))
    return String(value.name).replace(/\W/g, "_");
  const key = (name: string): string => (/^[A-Za-z]\w*$/.test(name) ? name : JSON.stringify(name));
  const written = fields.map(([name, field]) => `${key(name)}: ${literal(field)}`);
  return fields.length > 0 ? `{ ${written.join(", ")} }` : "{}";
}
