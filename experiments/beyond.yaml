# Searches for the best quality at each cost, and sets what was found beside the literature in JPEG, HEVC and
# standard cells. The catalogue's lean, lifted and fine sets were chosen on the built-in samples alone, so they are
# held out from the data here, unless those samples stand in for it. x265 cannot take them or the binDCTs: give --hm.
version: 1
title: "Past the paper: the best quality at each cost"

transforms:
  literature: [t1, lo, sdct, rdct, mrdct, bas-2008a, bas-2009, bas-2013, t4, t6, silveira-2022-j7]
  bindct: [bindct-c1, bindct-c5, bindct-c6, bindct-c7, bindct-c8, bindct-c9,
    bindct-l3, bindct-l4, bindct-l5, bindct-l6, bindct-l7, bindct-l8, bindct-l9]
  ours: [lean-8, lifted-8, fine-8]
  eight: [ours, by-rate, by-gain, gain-8, literature, bindct]
  sets: [ours, lean-16, lean-32, lifted-16, lifted-32, fine-16, fine-32, t1, t1@16, t1@32, rdct, rdct@16, rdct@32,
    bindct-l6, bindct-l6@16, bindct-l6@32, bindct-l4, bindct-16, bindct-16@32]

# HEVC takes a transform at each of three sizes, so a design's cost is the sum of three.
x-designs: &designs
  lean: [lean-8, lean-16, lean-32]
  lifted: [lifted-8, lifted-16, lifted-32]
  fine: [fine-8, fine-16, fine-32]
  t1: [t1, t1@16, t1@32]
  rdct: [rdct, rdct@16, rdct@32]
  bindct-l6: [bindct-l6, bindct-l6@16, bindct-l6@32]
  bindct-l4-and-16: [bindct-l4, bindct-16, bindct-16@32]

steps:
  # F is for an orthogonal matrix, G for a circuit chosen by gain, and R for one chosen by rate. F18 has 18 additions.
  gain-8:
    kind: frontier
    alphabet: [0, 1, 2]
    within: {F18: 18, F20: 20, F21: 21}
    rivals: [literature, bindct-c7, bindct-c8, bindct-c9, bindct-l6, bindct-l7, bindct-l8, bindct-l9]
  by-gain:
    kind: frontier
    lifting: true
    within: {G18: 18, G19: 19, G20: 20, G21: 21, G22: 22, G23: 23, G24: 24, G26: 26, G28: 28}
    rivals: [literature, bindct]
  by-rate:
    kind: frontier
    lifting: true
    quality: rate
    images: sample-images
    injectable: true
    within: {R18: 18, R20: 20, R22: 22, R23: 23, R26: 26, R27: 27}
  gain-16: &larger
    kind: frontier
    alphabet: [0, 1, 2]
    size: 16
    injectable: true
    rivals: [t1, lo, rdct, mrdct]
  gain-32: {<<: *larger, size: 32}

  merit:
    kind: merit
    references: [dct, dct@16, dct@32]
    transforms: [eight, sets]
    fitted_to: sample-images
  cost:
    kind: cost
    transforms: [eight, sets]
  matrices:
    kind: matrices
    transforms: [gain-8, ours]
  images:
    kind: images
    transforms: [dct, ours, t1, lo, rdct, bindct-l6]
    images: usc-sipi
  jpeg:
    kind: jpeg
    transforms: [eight]
    images: usc-sipi
  video: &video
    kind: video
    # The DCT shows what rounding the injected tables does by itself.
    transforms: [dct, t1, rdct, bindct-l6]
    per_size:
      lean: {8: lean-8, 16: lean-16, 32: lean-32}
      lifted: {8: lifted-8, 16: lifted-16, 32: lifted-32}
      fine: {8: fine-8, 16: fine-16, 32: fine-32}
      bindct-l4-and-16: {8: bindct-l4, 16: bindct-16, 32: bindct-16}
    clips: short-clips
    frames: 2
  random-access: {<<: *video, configs: [ra], frames: 5}
  fpga:
    kind: hardware
    transforms: [sets, lo, mrdct, bindct-c7, by-rate.R22]
    targets: [asic]
    algorithm: smallest
    rounded: true
    vectors: 1000
    prove: false

  model-predicts:
    kind: scatter
    x: {from: merit.modelled, column: modelled_bits}
    y: &all-losses {from: jpeg.table, column: bd_rate, title: BD-rate in JPEG (%), up_to: 30}
  gain-predicts:
    kind: scatter
    x: {from: merit.measures, column: coding_gain_synthesis}
    y: *all-losses

  jpeg-additions: &jpeg
    kind: scatter
    x: {from: cost.table, column: additions}
    y: *all-losses
    highlight: [lean-8, lifted-8, fine-8, R18, R20, R22, R23, R26, R27, G18, G19, G20, G21, G22, G23, G24, G26, G28,
      F18, F20, F21]
  jpeg-area: {<<: *jpeg, x: {from: fpga.table, column: area, title: Area with rounded steps (µm²)}}
  jpeg-power: {<<: *jpeg, x: {from: fpga.table, column: dynamic_mw_per_ghz, title: Dynamic power (mW/GHz)}}

  intra-additions: &intra
    kind: scatter
    x: {from: cost.table, column: additions, sums: *designs, title: "Additions, at 8, 16 and 32 points together"}
    y: {from: video.means, column: bd_rate, title: "BD-rate in HEVC, all intra (%)"}
    highlight: [lean, lifted, fine]
  intra-area:
    <<: *intra
    x: &area {from: fpga.table, column: area, sums: *designs, title: Area of the three cores (µm²)}
  intra-power:
    <<: *intra
    x: &power {from: fpga.table, column: dynamic_mw_per_ghz, sums: *designs, title: Dynamic power of the three cores (mW/GHz)}
  inter-additions: &inter
    <<: *intra
    y: {from: random-access.means, column: bd_rate, title: "BD-rate in HEVC, random access (%)"}
  inter-area: {<<: *inter, x: *area}
  inter-power: {<<: *inter, x: *power}

report:
  - {section: Loss in JPEG, show: jpeg-additions.plot, name: jpeg-additions, caption: "Loss against additions, with what dctlab found in colour"}
  - {show: jpeg-area.plot, name: jpeg-area, caption: Loss against area in standard cells}
  - {show: jpeg-power.plot, name: jpeg-power, caption: Loss against power in standard cells}
  - {show: jpeg.table, name: jpeg, caption: Bjøntegaard deltas in JPEG, fold: true}

  - {section: Loss in HEVC, show: intra-additions.plot, name: intra-additions, caption: All intra against additions}
  - {show: intra-area.plot, name: intra-area, caption: All intra against area}
  - {show: intra-power.plot, name: intra-power, caption: All intra against power}
  - {show: inter-additions.plot, name: inter-additions, caption: Random access against additions}
  - {show: inter-area.plot, name: inter-area, caption: Random access against area}
  - {show: inter-power.plot, name: inter-power, caption: Random access against power}
  - {show: video.means, name: video-means, caption: Mean deltas in all intra}
  - {show: random-access.means, name: random-access-means, caption: Mean deltas in random access}
  - {show: video.table, name: video, caption: Each clip in all intra, fold: true}
  - {show: random-access.table, name: random-access, caption: Each clip in random access, fold: true}
  - {show: video.proof, name: injection-proof, caption: Evidence that each transform went into the encoder, fold: true}

  - {section: What predicts the loss, show: model-predicts.plot, name: model-predicts, caption: The model of the rate}
  - {show: model-predicts.correlation, name: model-correlation, caption: How well the model predicts}
  - {show: gain-predicts.plot, name: gain-predicts, caption: The coding gain}
  - {show: gain-predicts.correlation, name: gain-correlation, caption: How well the coding gain predicts}

  - {section: The searches, show: by-gain.plot, name: circuits, caption: Circuits by coding gain beside the literature}
  - {show: by-gain.table, name: circuits-by-gain, caption: Those circuits, fold: true}
  - {show: by-rate.table, name: circuits-by-rate, caption: Circuits by coded size, fold: true}
  - {show: gain-8.plot, name: frontier, caption: Orthogonal matrices beside the literature}
  - {show: gain-8.table, name: frontier-8, caption: Those matrices, fold: true}
  - {show: gain-16.plot, name: frontier-16-plot, caption: "Orthogonal matrices at 16 points, beside JAM scalings"}
  - {show: gain-32.plot, name: frontier-32-plot, caption: "Orthogonal matrices at 32 points, beside JAM scalings"}
  - {show: gain-16.table, name: frontier-16, caption: Those at 16 points, fold: true}
  - {show: gain-32.table, name: frontier-32, caption: Those at 32 points, fold: true}

  - {section: The transforms, show: matrices.table, name: matrices, caption: Matrices at 8 points, fold: true}
  - {show: matrices.steps, name: steps, caption: The steps of those that are circuits, fold: true}
  - {show: merit.measures, name: merit, caption: Figures of merit, fold: true}
  - {show: cost.table, name: cost, caption: "Additions, shifts and depth", fold: true}
  - {show: images.relative, name: image-relative, caption: "Mean quality against the coefficients kept, relative to the DCT's"}
  - {show: images.means, name: images, caption: The values of those means, fold: true}
  - {show: fpga.table, name: hardware, caption: "Area, speed and power in standard cells"}
  - {show: fpga.verification, name: verification, caption: How each core was verified, fold: true}
