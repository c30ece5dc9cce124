// The look of the PDF. rslkit calls the functions below; every text that it passes is a string or ready-made content.

#let accento = rgb("#1f4e79")
#let inchiostro = rgb("#1d2329")
#let tenue = rgb("#5b6670")
#let filetto = rgb("#c5ced6")
#let intestazione = rgb("#e4ecf4")
#let evidenza = rgb("#fdf0cf")
#let colori-avviso = (info: accento, warning: rgb("#b26a00"), error: rgb("#b3261e"))
#let caratteri = ("Relazione Sans", "DejaVu Sans", "Relazione Math")

// A file name or a checksum, which may break anywhere and takes no hyphen.
#let spezzabile(word) = text(hyphenate: false, word.clusters().chunks(4).map(part => part.join()).join(box()))

#let didascalia(kind, number, caption) = if number != "" {
  set text(size: 9.5pt)
  set par(justify: false, leading: 0.5em)
  set text(hyphenate: false)
  align(center)[#text(weight: "bold", fill: accento)[#kind #number] – #caption]
}

#let figura(number, picture, caption) = block(breakable: false, width: 100%, above: 12pt, below: 15pt, {
  align(center, picture)
  block(above: 7pt, width: 100%, didascalia("Figura", number, caption))
})

#let formula(number, body) = block(breakable: false, width: 100%, above: 11pt, below: 11pt, layout(area => {
  let room = area.width - measure(number).width - 12pt
  let width = measure(body).width
  let fitted = if width > room { scale(room / width * 100%, reflow: true, box(width: width, body)) } else { body }
  let margin = if width < 2 * room - area.width { area.width - room } else { 0pt }
  grid(columns: (margin, 1fr, area.width - room), align: (left, center + horizon, right + horizon), [], fitted, number)
}))

#let avviso(level, body) = {
  let colour = colori-avviso.at(level)
  layout(area => block(
    width: 100%, inset: (x: 10pt, y: 8pt), fill: colour.lighten(93%), stroke: (left: 2.5pt + colour),
    breakable: measure(body, width: area.width).height > 200pt, body,
  ))
}

// A table that is not `whole` may break across pages, and repeats its headings. `header` and `body` are arrays of rows.
#let tabella(
  number: "", caption: [], note: [], header: (), body: (),
  widths: (), indents: (), aligns: (), size: 9.5pt, padding: 3pt, row-padding: 4pt, whole: true, tall-rows: false,
) = block(breakable: not whole, width: 100%, above: 17pt, below: 16pt, {
  if number != "" { block(sticky: true, below: 6pt, width: 100%, didascalia("Tabella", number, caption)) }
  set text(size: size, hyphenate: false)
  set par(justify: false, leading: 0.45em)
  let header-rows = header.len()
  let note-row = if note != [] {
    let cell = table.cell.with(colspan: widths.len(), align: left, inset: (x: 0pt, top: 5pt, bottom: 0pt), stroke: (bottom: none))
    ((cell(text(size: 8.5pt, fill: tenue, note)),),)
  } else { () }
  let rows = body + note-row
  // A last column of no width ties the first rows together, and the last ones: no page gets a lone row, or only the note.
  let tied = if whole or tall-rows or body.len() < 6 { 0 } else { 3 }
  let tie(y) = if tied > 0 and y == 0 { (table.cell(rowspan: tied)[],) }
    else if tied > 0 and y == body.len() - tied { (table.cell(rowspan: tied + note-row.len())[],) }
    else if tied == 0 or (y >= tied and y < body.len() - tied) { ([],) }
    else { () }
  let last = header-rows + body.len() - 1
  show table.cell: it => if it.y < header-rows { set text(weight: "bold", fill: accento); it } else { it }
  set table.cell(breakable: tall-rows)
  align(center, table(
    columns: (..widths, 0pt),
    align: (x, y) => aligns.at(x, default: left) + horizon,
    inset: (x, y) => (
      left: padding, right: padding + if y < header-rows { 0pt } else { indents.at(x, default: 0pt) }, y: row-padding,
    ),
    fill: (x, y) => if y < header-rows { intestazione },
    stroke: (x, y) => if x < widths.len() { (
      top: if y == 0 { 0.7pt + accento } else { 0.35pt + filetto },
      bottom: 0.35pt + filetto,
      left: if x > 0 { 0.35pt + if y < header-rows { filetto } else { filetto.lighten(45%) } },
    ) },
    ..if header-rows > 0 {
      (table.header(..header.map(row => (..row, [])).flatten(), table.hline(stroke: 0.5pt + accento)),)
    },
    ..rows.enumerate().map(((y, row)) => row + tie(y)).flatten(),
    table.hline(y: last + 1, stroke: 0.7pt + accento),
  ))
})

#let copertina(cover) = page(header: none, footer: none, margin: (top: 24mm, bottom: 22mm), layout(area => {
  set par(justify: false)
  set text(hyphenate: false)
  let voce(name) = text(size: 9pt, fill: tenue, tracking: 0.4pt, upper(name))
  let fields = (
    ("Località", cover.place), ("Committente", cover.client), ("Redazione", cover.author),
    ("Data", cover.date), ("Elaborato", cover.code),
  ).filter(field => field.at(1) != "")
  let sheet(gap) = {
    if cover.logo != none { cover.logo }
    gap(2)
    text(size: 32pt, weight: "bold", fill: accento)[Relazione sismica]
    block(above: 12pt, text(size: 12pt, fill: tenue)[Norme tecniche per le costruzioni, D.M. 17 gennaio 2018])
    block(above: 18pt, below: 20pt, line(length: 100%, stroke: 1.5pt + accento))
    if lower(cover.title) != "relazione sismica" {
      block(text(size: if cover.title.len() > 120 { 16pt } else { 21pt }, weight: "bold", cover.title))
    }
    if cover.subtitle != "" { block(above: 14pt, text(size: 14pt, cover.subtitle)) }
    gap(1)
    grid(
      columns: (32mm, 1fr), inset: (y: 7pt), align: horizon, stroke: (bottom: 0.35pt + filetto),
      ..fields.map(((name, value)) => (voce(name), text(size: 12pt, value))).flatten(),
    )
    gap(1)
    if cover.preliminary.len() > 0 {
      let colour = colori-avviso.warning
      block(width: 100%, inset: 10pt, stroke: 1pt + colour, fill: colour.lighten(94%), {
        text(weight: "bold", fill: colour)[RELAZIONE PRELIMINARE]
        for reason in cover.preliminary { block(above: 8pt, text(size: 10pt, reason)) }
      })
    }
    gap(1)
    if cover.revisions.len() > 0 {
      set text(size: 9.5pt)
      table(
        columns: (14mm, 30mm, 1fr, 42mm), stroke: 0.35pt + filetto, inset: 5pt, align: horizon,
        fill: (x, y) => if y == 0 { intestazione },
        table.header(..("Rev.", "Data", "Descrizione", "Autore").map(name => text(weight: "bold", fill: accento, name))),
        ..cover.revisions.flatten(),
      )
    }
  }
  let crowded = sheet(_ => v(8pt))
  if measure(crowded, width: area.width).height > area.height { crowded } else {
    block(height: area.height, sheet(share => v(share * 1fr)))
  }
}))

#let firme(cover) = if cover.signatures.len() > 0 {
  set par(justify: false)
  set text(hyphenate: false)
  let firma((role, name)) = align(center, {
    text(fill: tenue, role)
    block(above: 7pt, strong(name))
    block(above: 19mm, line(length: 58mm, stroke: 0.5pt + tenue))
    block(above: 4pt, text(size: 8.5pt, fill: tenue)[timbro e firma])
  })
  block(breakable: false, width: 100%, above: 24pt, {
    if cover.date != "" { block(below: 14pt)[Data: #cover.date] }
    grid(
      columns: (1fr, 1fr), gutter: 18pt, align: bottom,
      ..if cover.signatures.len() == 1 { ([],) }, ..cover.signatures.map(firma),
    )
  })
}

// The contents close up, as far as they stay legible, to fit one page.
#let indice() = context {
  let levels = query(heading.where(outlined: true)).map(it => it.level)
  let lines = levels.filter(level => level == 2).len() + 1.3 * levels.filter(level => level == 1).len()
  let pitch = 655pt / calc.max(lines, 1)
  let pitch = if pitch < 11pt { 14.5pt } else { calc.min(pitch, 14.5pt) }
  set text(size: calc.min(11pt, 0.84 * pitch))
  set par(justify: false)
  show outline.entry: it => {
    let chapter = it.level == 1
    set block(above: if chapter { 1.3 * pitch } else { pitch } - 0.65em)
    set text(weight: if chapter { "bold" } else { "regular" })
    it
  }
  set outline.entry(fill: text(fill: tenue, weight: "regular", repeat(gap: 2pt)[.]))
  outline(title: [Indice], depth: 2)
}

// One line of the running header or footer, cut short if it is too long.
#let abbreviato(string, length) = {
  let letters = string.replace("\n", " ").clusters()
  if letters.len() > length { letters.slice(0, length - 1).join() + "…" } else { letters.join() }
}

#let relazione(cover, body) = {
  set document(title: cover.title, author: cover.author, date: auto)
  set text(font: caratteri, size: 11pt, fill: inchiostro, lang: "it", hyphenate: true, costs: (hyphenation: 250%))
  set par(justify: true, leading: 0.68em, spacing: 1.05em)
  set list(indent: 8pt, spacing: 0.8em, marker: text(fill: accento)[•])
  set enum(indent: 8pt, spacing: 0.8em)
  set smartquote(enabled: false)
  set sub(typographic: false, size: 0.72em, baseline: 0.2em)
  set super(typographic: false, size: 0.72em, baseline: -0.36em)
  show math.equation: set text(font: ("Relazione Math", "New Computer Modern Math", ..caratteri))
  show math.equation: set text(size: 0.95em)
  show raw.where(block: true): it => block(width: 100%, inset: 7pt, fill: luma(246), {
    set par(justify: false)
    show regex("\S{60,}"): word => spezzabile(word.text)
    it
  })
  show quote.where(block: true): set block(spacing: 1.05em)
  show link: it => if type(it.dest) == str { text(fill: accento, it) } else { it }
  show heading: it => {
    let level = calc.min(it.level, 4) - 1
    set text(size: (16pt, 13pt, 11.5pt, 11pt).at(level), weight: "bold", fill: accento, hyphenate: false)
    set par(justify: false)
    block(
      sticky: true, breakable: false, width: 100%,
      above: (28pt, 20pt, 16pt, 14pt).at(level), below: (13pt, 10pt, 9pt, 8pt).at(level),
      ..if level == 0 { (stroke: (bottom: 0.7pt + accento), inset: (bottom: 6pt)) },
      if it.numbering == none { it.body } else {
        grid(columns: (auto, 1fr), column-gutter: 10pt, (it.numbering)(), it.body)
      },
    )
  }
  let margine(left, right) = text(size: 8.5pt, fill: tenue, grid(columns: (1fr, auto), column-gutter: 12pt, left, right))
  set page(
    paper: "a4", margin: (left: 25mm, right: 20mm, top: 25mm, bottom: 22mm),
    header: block(stroke: (bottom: 0.35pt + filetto), inset: (bottom: 5pt), margine(
      abbreviato(cover.title, 90), if cover.preliminary.len() > 0 [Relazione sismica preliminare] else [Relazione sismica],
    )),
    footer: margine(
      abbreviato((cover.author, cover.code).filter(field => field != "").join(" · ", default: ""), 100),
      context [Pagina #counter(page).display() di #counter(page).final().first()],
    ),
  )
  copertina(cover)
  indice()
  pagebreak(weak: true)
  body
  firme(cover)
}
