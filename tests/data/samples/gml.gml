graph [
  directed 0
  node [ id 1 label "Zoë" group 1 graphics [ x 1.5 ] ]
  node [ id 2 label "A &amp; B" group 1 ]
  node [ id 3 group 2 ]
  edge [ source 1 target 2 value 3.5E-4 ]
  edge [ source 2 target 3 value 2 ]
]
