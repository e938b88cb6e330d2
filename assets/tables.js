// The cell renderers that components/common/tables.py names. React writes their values as text, never as HTML.
window.dashAgGridComponentFunctions = {
  // A cell's value, and under it the row's text with the key `below`.
  TwoTexts({ value, data, below }) {
    const secondText = React.createElement("div", { className: "quiet" }, data[below]);
    return React.createElement("div", null, value, secondText);
  },
};

// Enter on a cell of a clickable table does what a click does.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches?.(".grid.clickable .ag-cell")) event.target.click();
});
