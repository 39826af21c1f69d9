#let report = json(bytes(sys.inputs.report))
#let muted = rgb("#596273")

#set document(title: report.title)
#set page(paper: "a4", margin: (x: 18mm, y: 18mm), footer: context {
  set text(8pt, fill: muted)
  [#report.footer #h(1fr) #counter(page).display("1 of 1", both: true)]
})
#set text(10pt, font: ("Liberation Sans", "Arial", "Helvetica", "DejaVu Sans", "Libertinus Serif"), ligatures: false)
#show heading: set block(above: 1.7em, below: 0.8em)

#let chart(figure) = block(breakable: false, above: 1.2em, {
  text(9pt, weight: "bold", figure.caption)
  image(bytes(figure.svg), format: "svg", width: 100%, alt: figure.caption)
})

// A package's name or an address has no spaces, and would run into the next column.
#let breakable(cell) = if cell.contains(regex("\\S{14}")) {
  cell.matches(regex("(?s).[^.:_/ ]{0,23}[/ ]?(\\.$)?")).map(piece => piece.text).join(box())
} else { cell }

#let grid-of(data) = {
  set text(if data.header.len() > 6 { 7.5pt } else { 9pt })
  block(sticky: true, above: 1.4em, text(9pt, weight: "bold", data.title))
  table(
    columns: data.widths.map(share => share * 1fr),
    align: data.numeric.map(numeric => if numeric { right } else { left }),
    stroke: (bottom: 0.4pt + luma(205), top: none, x: none),
    fill: (_, row) => if row == 0 { luma(242) },
    inset: 4pt,
    table.header(..data.header.map(strong)),
    ..data.rows.flatten().zip(data.links.flatten()).map(((cell, url)) => {
      if url == none { breakable(cell) } else { link(url, underline(cell)) }
    }),
  )
}

#let decision = {
  block(text(18pt, weight: "bold", breakable(report.title)))
  block(above: 0.8em, text(fill: muted, report.subtitle))
  block(width: 100%, fill: rgb(report.colour), inset: 14pt, radius: 5pt, {
    set text(fill: white)
    block(text(24pt, weight: "bold", report.answer.headline))
    block(text(11.5pt, report.answer.reason))
  })
  for note in report.notes { block(above: 0.8em, text(10.5pt, note)) }
  if report.key_figures.len() > 0 {
    grid(
      columns: report.key_figures.keys().map(_ => auto), column-gutter: 1fr, row-gutter: 6pt,
      ..report.key_figures.keys().map(label => text(8.5pt, fill: muted, label)),
      ..report.key_figures.values().map(value => text(14pt, weight: "bold", value)),
    )
  }
  if report.figure != none { chart(report.figure) }
  if report.table != none { grid-of(report.table) }
  if report.cautions.len() > 0 {
    block(above: 1.4em, strong("Bear in mind"))
    list(..report.cautions)
  }
}

// However much there is to say, the decision stays on one page.
#layout(page => {
  let whole = block(width: page.width, breakable: false, decision)
  let height = measure(whole).height
  if height > page.height { scale(page.height / height * 99%, reflow: true, whole) } else { whole }
})
#pagebreak()

#for section in report.sections {
  heading(section.title)
  block(sticky: true, text(11pt, section.finding))
  if section.notes.len() > 0 { list(..section.notes) }
  for figure in section.figures { chart(figure) }
  for data in section.tables { grid-of(data) }
}
