graph [ directed 1 node [ id 1 label "&ouml;&#65;" g [ x 1 ] ] # c
edge [ source 1 target 1 weight 2 ] ]