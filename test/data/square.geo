// The unit square, half in triangles and half in quadrilaterals, with a slanted seam.
Point(1) = {0, 0, 0}; Point(2) = {0.4, 0, 0}; Point(3) = {1, 0, 0};
Point(4) = {1, 1, 0}; Point(5) = {0.6, 1, 0}; Point(6) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3; Transfinite Surface{1, 2}; Recombine Surface{2};
If (Exists(solid))
  // Extruded: prisms and hexahedra, with a block of tetrahedra that stands on the prisms.
  layer[] = Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; };
  Extrude {0, 0, 0.5} { Surface{layer[0]}; }
  Mesh.MeshSizeMin = 2;
  e = 1e-6;
  Physical Volume("all", 1) = Volume{:};
  Physical Volume("hexahedra", 2) = {layer[7]};
  Physical Surface("bottom", 1) = {1, 2};
  Physical Surface("top", 2) = {layer[6], Surface In BoundingBox{-e, -e, 1.5 - e, 2, 2, 2}};
Else
  Physical Surface("all", 1) = {1, 2};
  Physical Surface("côté droit", 2) = {2};
  Physical Curve("left", 1) = {6};
  Physical Curve("right", 3) = {3};
  Physical Curve("bottom", 4) = {1, 2};
  Physical Point("left", 5) = {1};
EndIf
