// A quarter of a ring, periodic by a rotation.
//   gmsh -2 sector.geo -order 4 -bin -o sector.msh
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
Transfinite Curve{1, 3} = 2; Transfinite Curve{2, 4} = 4;
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1}; Transfinite Surface{1};
Periodic Curve{3} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 2};
Physical Curve("start") = {1}; Physical Curve("end") = {3}; Physical Surface(1) = {1};
