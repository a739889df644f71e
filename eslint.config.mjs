import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/bin/", "**/obj/", "artifacts/"] },
  js.configs.recommended,
  { files: ["dashboards/{check,source}/*.mjs", "dashboards/draw/serve.mjs", "tests/**/*.mjs"], languageOptions: { globals: globals.node } },
  { files: ["dashboards/draw/*.{mjs,jsx}"], languageOptions: { globals: globals.browser, parserOptions: { ecmaFeatures: { jsx: true } } } },
  {
    // Classic scripts, because modules cannot import each other inside a single file.
    files: ["src/Twin.Service/Web/Assets/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      strict: ["error", "global"],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Names must stay text: use Page.element." })),
      ],
    },
  },
];
