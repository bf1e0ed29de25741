// The box [0, 3] x [0, 1] x [0, 1]: two prisms, a hexahedron, and tetrahedra that a pyramid joins
// to it.
Point(1) = {0, 0, 0};
Extrude {0, 1, 0} { Point{1}; Layers{1}; }
a[] = Extrude {1, 0, 0} { Curve{1}; Layers{1}; };
b[] = Extrude {1, 0, 0} { Curve{a[0]}; Layers{1}; Recombine; };
Extrude {0, 0, 1} { Surface{a[1], b[1]}; Layers{1}; Recombine; }
e = 1e-6;
Extrude {1, 0, 0} { Surface{Surface In BoundingBox{2 - e, -1, -1, 2 + e, 2, 2}}; }
Mesh.MeshSizeMin = 2;
Physical Volume("all", 1) = Volume{:};
Physical Surface("left", 1) = Surface In BoundingBox{-e, -1, -1, e, 2, 2};
Physical Surface("right", 2) = Surface In BoundingBox{3 - e, -1, -1, 3 + e, 2, 2};
