import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const markupFromText = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "Users' text must stay text, so build elements with `element`.",
}));

// The paths are from the repository's root, since the review page of `iplv scan` is linted too.
export default defineConfig(
  { ignores: ["web/dist", "web/generated"] },
  js.configs.recommended,
  {
    files: ["web/src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "no-restricted-properties": ["error", ...markupFromText] },
  },
  {
    // The tests hand functions to the browser, so they use the globals of both.
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  { files: ["src/review/*.js"], languageOptions: { sourceType: "script" } },
);
