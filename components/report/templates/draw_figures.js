// Draws each figure into its empty element. The figures are listed in the order of those elements.
const PAGE_WIDTH = 700; // Pixels, as in report.css.
const FONT_SIZE = 10;
const figures = JSON.parse(document.getElementById("figures").textContent);

function draw(element, index) {
  const { data, layout } = figures[index];
  layout.template.layout.font.size = FONT_SIZE;
  return Plotly.newPlot(element, data, { ...layout, width: PAGE_WIDTH }, { displayModeBar: false, showTips: false });
}

// The class tells a program that prints the report when it is ready.
const drawings = [...document.querySelectorAll(".plot")].map(draw);
Promise.all(drawings).then(() => document.body.classList.add("drawn"));
