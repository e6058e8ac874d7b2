// Shows how each answer is read, and has the server keep it as a draft.
const form = document.getElementById("answers");
const keptNote = document.getElementById("kept");
const timers = new Map();
const unkept = new Set();
let queue = Promise.resolve();

const answerTo = (part) => new FormData(form).getAll(part).join(", ");

async function send(part) {
  const answer = answerTo(part);
  let reply = null;
  try {
    const response = await fetch("preview", { method: "POST", body: new URLSearchParams({ part, answer }) });
    if (response.ok) reply = await response.json();
  } catch {
    // Offline: the note below says so, and the next change tries again.
  }
  const box = document.getElementById(`preview-${part}`);
  if (box && answer === answerTo(part)) box.innerHTML = reply ? reply.html : "";
  if (reply?.kept) unkept.delete(part);
  else unkept.add(part);
  if (!timers.size) return; // nothing has been typed yet
  keptNote.textContent = unkept.size ? "Your draft is not being saved." : "Draft saved, not handed in.";
}

// One request at a time, so that an older draft cannot land on a newer one.
const enqueue = (part) => (queue = queue.then(() => send(part)));

form.addEventListener("input", ({ target }) => {
  clearTimeout(timers.get(target.name));
  timers.set(target.name, setTimeout(() => new Set([...unkept, target.name]).forEach(enqueue), 250));
});

for (const field of form.querySelectorAll("textarea")) {
  if (field.value) enqueue(field.name);
}
