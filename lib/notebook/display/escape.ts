/** Text made safe for an HTML element or a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * Text from outside, such as a file name, made to show as it stands within one line of Markdown.
 *
 * @example
 * await show(`Read **${escapeMarkdown(path)}**.`);
 */
export function escapeMarkdown(text: string): string {
  const marks = /[\\`*_[\]<>&|~#$!@]|(?<=^\s*)[-+=]|(?<=^\s*\d+)[.)]|(?<=www)\.|:(?=\/\/)/gi;
  return text.replace(/\s*[\r\n]\s*/g, " ").replace(marks, "\\$&");
}

const CODE_MATH_OR_TAG = /^```[^`\n]*\n[\s\S]*?^```|\\[\s\S]|`[^`\n]+`|\$\$[^$]+\$\$|\$[^$\n]+\$|<(?=[a-z/!?])/gim;

/** Markdown in which nothing can open an HTML tag. Code is left alone, and math keeps its meaning. */
export function disarmHtml(markdown: string): string {
  return markdown.replace(CODE_MATH_OR_TAG, (found) => {
    if (found === "<") return "&lt;";
    // Front ends disagree on what counts as math. TeX ignores the space, and HTML has no tag that starts with one.
    return found.startsWith("$") ? found.replace(/<(?=[a-z/!?])/gi, "< ") : found;
  });
}
