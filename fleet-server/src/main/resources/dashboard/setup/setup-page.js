import { pageHead } from "../ui/parts.js";

export function welcome() {
  return pageHead("Welcome", "There are no displays yet.");
}
