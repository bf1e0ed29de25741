// A steel bracket that holds a pin in a rubber bush. Lengths are in millimetres.
// gmsh -3 bracket.geo writes bracket.msh.
SetFactory("OpenCASCADE");

Box(1) = {0, -25, 0, 6, 50, 45};          // the plate on the wall
Box(2) = {0, -25, 0, 80, 50, 6};          // the shelf
Cylinder(3) = {80, 0, 0, 0, 0, 6, 25};    // its round end
Cylinder(4) = {-1, -13, 32, 8, 0, 0, 5};  // bolt holes
Cylinder(5) = {-1, 13, 32, 8, 0, 0, 5};
Cylinder(6) = {80, 0, -1, 0, 0, 8, 7};    // the hole for the pin
Cylinder(7) = {80, 0, 0, 0, 0, 6, 17};    // the bush
BooleanUnion(8) = { Volume{1}; Delete; }{ Volume{2, 3}; Delete; };
BooleanDifference(9) = { Volume{8}; Delete; }{ Volume{4, 5, 7}; };
BooleanDifference(10) = { Volume{7}; Delete; }{ Volume{4:6}; Delete; };
BooleanFragments{ Volume{9, 10}; Delete; }{}

Physical Volume("steel", 1) = {9};
Physical Volume("rubber", 2) = {10};
Physical Surface("bolts", 3) = Surface In BoundingBox{-1, -19, 26, 7, 19, 38};
Physical Surface("wall", 4) = Surface In BoundingBox{-1, -26, -1, 1, 26, 46};
Physical Surface("pin", 5) = Surface In BoundingBox{72, -8, -1, 88, 8, 7};

Mesh.MeshSizeMax = 6;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
Mesh.Binary = 1;
Mesh.MshFileVersion = 2.2;
