// Three unit cubes, of order 2: one of tetrahedra on one of prisms, beside a hexahedron.
//   gmsh -3 block.geo -order 2 -bin -o block.msh
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Point(5) = {2, 0, 0}; Point(6) = {2, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {5, 6}; Line(7) = {6, 3};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, 7, -2}; Plane Surface(2) = {2};
Transfinite Curve{:} = 2; Transfinite Surface{1, 2}; Recombine Surface{2};
lower[] = Extrude{0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; };
upper[] = Extrude{0, 0, 1} { Surface{lower[0]}; };
Mesh.MeshSizeMin = 2;
Physical Surface("floor", 1) = {1, 2}; Physical Surface("roof", 2) = {upper[0]};
Physical Surface("inside", 3) = {lower[0]};
Physical Volume(1) = {lower[1], lower[7], upper[1]};
