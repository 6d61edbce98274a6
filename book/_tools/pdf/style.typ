// How the PDF looks. markup.py, tables.py and document.py call these functions.

#let blue = rgb("1f5c8b")
#let grey = luma(90)
#let colours = (
  theorem: blue, definition: blue, algorithm: blue,
  exercise: rgb("b3600f"), tip: rgb("2d7a46"), note: grey,
)
// Nothing this short is split across pages. Keeping more together would leave large gaps.
#let short = 105mm

#let together(body, ..style) = layout(space => {
  let height = measure(block(width: space.width, ..style, body)).height
  block(width: 100%, breakable: height > short, ..style, body)
})

#let shrunk(body, width, room) = {
  if width <= room { body } else { scale(room / width * 100%, reflow: true, box(width: width, body)) }
}

// Links

#let anchor(name) = [#metadata(none)#label(name)]
#let page-of(target) = context counter(page).at(target).first()
#let jump(name, body) = link(label(name), body)
#let jump-with-page(name, body) = jump(name)[#body (p.~#page-of(label(name)))]

// Parts and chapters

#let parts = heading.where(level: 1, supplement: [Part])
#let chapters = heading.where(supplement: [Chapter])

#let chapter(number, title, name, level: 2) = {
  pagebreak(weak: true)
  let numbering = if number != "" { (..) => number + "." }
  heading(level: level, supplement: [Chapter], numbering: numbering, title)
  anchor(name)
}

#let preface(name) = chapter("", "Preface", name, level: 1)

#let number-of(it) = if it.numbering != none { (it.numbering)() }

#let contents-line(it) = link(it.location(), text(fill: black, grid(
  columns: (2em, 1fr, 2.4em),
  number-of(it),
  [#it.body #box(width: 1fr, text(fill: luma(150), repeat(gap: 0.4em)[.]))],
  align(right, page-of(it.location())),
)))

#let following(it, among, until) = {
  let next = query(selector(until).after(it.location(), inclusive: false))
  let found = selector(among).after(it.location(), inclusive: false)
  query(if next == () { found } else { found.before(next.first().location(), inclusive: false) })
}

// A part's own page lists its sections, which keeps them out of the main contents.
#let part(title) = {
  pagebreak(weak: true)
  heading(level: 1, supplement: [Part], title)
  context for entry in following(query(parts.before(here())).last(), chapters, parts) {
    block(above: 1.5em, below: 0.7em, sticky: true, strong(contents-line(entry)))
    let sections = following(entry, heading.where(level: 3), chapters).map(it => link(
      it.location(), [#text(fill: black, it.body)~#page-of(it.location())],
    ))
    pad(x: 2em, text(9pt, par(justify: false, sections.join[~·  ])))
  }
}

#let contents = context for it in query(parts.or(chapters)) {
  if it.supplement == [Part] {
    block(above: 1.3em, below: 0.7em, link(it.location(), strong(it.body)))
  } else {
    block(spacing: 0.62em, contents-line(it))
  }
}

#let running-head = context {
  let begun = query(parts.or(chapters)).filter(it => it.location().page() <= here().page())
  if begun != () and begun.last().location().page() < here().page() {
    text(9pt, fill: grey, emph[#number-of(begun.last()) #begun.last().body])
  }
}

#let book(title, byline, version, body) = {
  set document(title: title, author: byline.trim("By ", at: start))
  set page(paper: "a4", margin: (x: 25mm, y: 24mm))
  set text(font: "New Computer Modern", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, spacing: 1.15em)
  set list(spacing: 0.8em, indent: 0.4em)
  set enum(spacing: 0.8em, indent: 0.4em)
  show link: set text(fill: blue)
  show raw: set text(hyphenate: false)
  show heading: set par(justify: false)
  show heading: set text(hyphenate: false)
  show heading: set block(above: 1.6em, below: 0.9em)
  show heading.where(level: 3): set text(13pt)
  show heading.where(level: 4): set text(11pt)
  show parts: it => block(inset: (top: 12mm, bottom: 6mm), text(28pt, fill: blue, it.body))
  show chapters: it => block(inset: (top: 10mm, bottom: 4mm), sticky: true, {
    text(21pt)[#number-of(it) #it.body]
  })

  page({
    v(1fr)
    align(center)[#text(26pt, strong(title)) #v(1em) #text(13pt, byline) #v(0em) Version #version]
    v(2fr)
    set text(9.5pt)
    [This is the book's site, set for paper. Each explorer is shown at one setting of its sliders.
      Answers, hints and solutions are at the back, and each question gives their pages. The drawing
      code and the checks, which the site folds away, are left out: run the chapters from the site's
      notebooks.]
  })
  page({
    block(below: 8mm, text(21pt, strong[Contents]))
    contents
  })
  // Pages count from the cover, so that a viewer's numbers are the printed ones.
  set page(numbering: "1", header: running-head)
  body
}

// Boxes

#let boxed(kind, title, body, replies) = {
  let colour = colours.at(kind)
  together(stroke: (left: 2pt + colour), fill: colour.lighten(94%), inset: 9pt, {
    block(sticky: true, strong(title))
    body
    if replies != () {
      let pointers = replies.map(((kind, name)) => jump(name)[#kind: page #page-of(label(name))])
      block(above: 0.8em, width: 100%, align(right, text(9pt, pointers.join(h(1.5em)))))
    }
  })
}

#let proof(body, ends-in-words) = block(width: 100%, below: 1.3em, {
  body
  let end = math.equation(sym.square, alt: "end of proof")
  if ends-in-words [#box(width: 1fr, h(1em))#sym.wj#end] else { place(right, dy: -0.7em, end) }
})

#let reply(name, question, title) = block(above: 1.5em, below: 0.8em, sticky: true, {
  anchor(name)
  strong(title)
  h(1fr)
  text(9pt, jump(question)[Question: page #page-of(label(question))])
})

// Mathematics

// A screen reader gets the formula's TeX.
#let described(formula, tex) = math.equation(formula.body, block: formula.block, alt: tex)

#let lead-in(words) = block(width: 100%, sticky: true, par(words))

#let displayed(formula, number, mark) = layout(space => {
  let beside = if number == "" { 0pt } else { measure(number).width + 8pt }
  let width = measure(formula).width
  // The formula is centred on the line while that leaves room for its number.
  let before = calc.max(0pt, calc.min(beside, space.width - width - beside))
  block(breakable: false, mark + grid(
    columns: (before, 1fr, beside),
    align: (left, center + horizon, right + horizon),
    [], shrunk(formula, width, space.width - beside), number,
  ))
})

// Code

// A long listing may break only at a blank line, and never within a few lines of either end.
#let stanzas(lines) = {
  let groups = ((),)
  for (index, line) in lines.enumerate() {
    let after-blank = index > 0 and lines.at(index - 1).text == "" and line.text != ""
    let filled = groups.last().len()
    if (after-blank and filled >= 6 or filled >= 28) and lines.len() - index >= 5 { groups.push(()) }
    groups.last().push(line)
  }
  groups
}

#let code(lines, language) = {
  set par(justify: false, leading: 0.6em, spacing: 0.6em)
  show raw: set text(8.2pt)
  show raw: it => for stanza in stanzas(it.lines) {
    // The strut gives a blank line its height.
    let rows = stanza.map(line => par(hanging-indent: 2.4em, box(height: 0.76em) + line))
    block(breakable: false, spacing: 0.6em, rows.join())
  }
  raw(lines, block: true, lang: language)
}
#let listing(lines, language, keep-with-output) = block(
  sticky: keep-with-output, together(fill: luma(245), inset: 7pt, code(lines, language)),
)
#let printed(lines) = together(
  stroke: (left: 0.6pt + luma(170)), inset: (x: 7pt, y: 3pt), code(lines, none),
)

#let signature(line, mark) = block(above: 1.4em, below: 0.7em, sticky: true, breakable: false, {
  set par(justify: false, hanging-indent: 3em)
  show regex("^[^(]+"): strong
  par(mark + raw(line))
})
#let term(body) = block(below: 0.7em, sticky: true, emph(body))
#let indented(body) = block(inset: (left: 1.3em), above: 0.7em, width: 100%, body)

// Pictures

#let picture(image) = block(width: 100%, breakable: false, align(center, image))

#let explorer(image, subject, setting) = block(
  width: 100%, breakable: false, stroke: 0.5pt + luma(190), radius: 3pt, inset: 7pt,
  {
    align(center, image)
    text(9pt)[*Explorer.* #subject. Shown at one setting (#setting).]
  },
)

// Tables

#let padding = 4.5pt

// As in a browser: each column gets its longest word, and what is left goes by need.
#let column-widths(count, cells, room) = {
  let widest(prepare) = range(count).map(column => {
    let own = cells.filter(cell => cell.column == column and cell.across == 1)
    calc.max(0pt, ..own.map(cell => measure(prepare(cell.body)).width)) + 2 * padding + 0.1pt
  })
  let most = widest(body => body)
  if most.sum() <= room { return most }
  let least = widest(body => { show " ": linebreak(); body })
  if least.sum() >= room { return least }
  // A column of short entries reads better unbroken, and costs little.
  let fair = room / count / 1.4
  let modest = least.zip(most).map(((low, high)) => calc.max(low, calc.min(high, fair)))
  if modest.sum() < room { least = modest }
  let share = (room - least.sum()) / (most.sum() - least.sum())
  least.zip(most).map(((low, high)) => low + share * (high - low))
}

#let ruled(alignments, head, body, computed, room) = {
  let widths = column-widths(alignments.len(), head + body, room)
  let placed(cell, ..style) = table.cell(
    colspan: cell.across, rowspan: cell.down, breakable: false, ..style, cell.body,
  )
  let over(cell) = bottom + if cell.across > 1 { left } else { alignments.at(cell.column) }
  let whole = table(
    columns: widths,
    align: alignments,
    inset: (x: padding, y: if computed { 3pt } else { 4pt }),
    stroke: (_, _) => if not computed { (bottom: 0.3pt + luma(205)) },
    table.header(
      table.hline(stroke: 0.7pt),
      ..head.map(cell => placed(cell, align: over(cell))),
      table.hline(stroke: 0.4pt),
    ),
    ..body.map(placed),
    table.hline(stroke: 0.7pt),
  )
  together(shrunk(whole, widths.sum(), room + 0.1pt))
}

// A table too wide to read when shrunk is cut into bands. Each repeats the `stub` columns,
// which name the rows.
#let bands(count, stub, cells, room) = {
  let excess = column-widths(count, cells, room).sum() / room
  if excess < 1.15 or count <= stub or cells.any(cell => cell.across > 1) { return (range(count),) }
  let size = calc.ceil((count - stub) / calc.ceil(excess + 0.3))
  range(stub, count).chunks(size).map(band => range(stub) + band)
}

#let tabular(alignments, stub, head, body, computed) = {
  set text(if computed { 8.5pt } else { 9pt }, hyphenate: false)
  set par(justify: false, leading: 0.5em)
  let head = head.map(cell => cell + (body: strong(cell.body)))
  block(spacing: 13pt, layout(space => {
    for band in bands(alignments.len(), stub, head + body, space.width) {
      let within(cells) = cells
        .filter(cell => cell.column in band)
        .map(cell => cell + (column: band.position(column => column == cell.column)))
      let aligned = band.map(column => alignments.at(column))
      ruled(aligned, within(head), within(body), computed, space.width)
    }
  }))
}
