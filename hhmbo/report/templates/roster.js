const plain = (text) =>
  text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/\u0131/g, "i").trim();
const tables = [...document.querySelectorAll("table.people")].map((table) => [...table.tBodies[0].rows]);
const names = tables[0].map((row) => plain(row.cells[0].textContent));

document.getElementById("search").addEventListener("input", (event) => {
  const wanted = plain(event.target.value);
  const shown = names.map((name) => name.includes(wanted));
  for (const rows of tables) {
    rows.forEach((row, index) => { row.hidden = !shown[index]; });
  }
  const count = shown.filter(Boolean).length;
  document.getElementById("found").value = wanted ? `${count} of ${names.length}` : "";
});
