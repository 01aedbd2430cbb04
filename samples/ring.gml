Creator "minmax-tree"
graph [
  directed 0
  node [ id 0 label "north" ]
  node [ id 1 label "east" ]
  node [ id 2 label "south" ]
  node [ id 3 label "west" ]
  edge [ source 0 target 1 delay 2 ]
  edge [ source 1 target 2 delay 7.5 ]
  edge [ source 2 target 3 delay 3.5 ]
  edge [ source 3 target 0 delay 4.5 ]
]
