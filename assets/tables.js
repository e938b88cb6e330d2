// Cell renderers that components/tables.py names. React writes their values as text.
window.dashAgGridComponentFunctions = {
  TwoTexts: ({ value, data, below }) =>
    React.createElement("div", null, value, React.createElement("div", { className: "quiet" }, data[below])),
};
