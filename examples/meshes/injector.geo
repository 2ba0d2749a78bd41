// Half of a round injector with a bell-shaped bore, and the chamber that it opens into at x = 0.
// To make the mesh: gmsh -2 injector.geo
bore = 0.5e-3; feed = 1e-3; length = 2e-3; reach = 8e-3; width = 2.5e-3;
Point(1) = {-length, 0, 0}; Point(2) = {0, 0, 0}; Point(3) = {reach, 0, 0};
Point(4) = {-length, feed, 0}; Point(5) = {0, bore, 0}; Point(6) = {reach, 2 * bore, 0};
Point(7) = {0, width, 0}; Point(8) = {reach, width, 0};
Point(9) = {-0.6 * length, feed, 0}; Point(10) = {-0.6 * length, bore, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Bezier(3) = {4, 9, 10, 5}; Line(4) = {5, 6}; Line(5) = {7, 8};
Line(6) = {1, 4}; Line(7) = {2, 5}; Line(8) = {3, 6}; Line(9) = {5, 7}; Line(10) = {6, 8};
Curve Loop(1) = {1, 7, -3, -6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 8, -4, -7}; Plane Surface(2) = {2};
Curve Loop(3) = {4, 10, -5, -9}; Plane Surface(3) = {3};
Transfinite Curve{1, 3} = 9;
Transfinite Curve{2, 4, 5} = 37;
Transfinite Curve{6, 7, 8} = 5;
Transfinite Curve{9, 10} = 9 Using Progression 1.15;
Transfinite Surface{1:3};
Recombine Surface{1:3};
Mesh.ElementOrder = 2;

Physical Curve("feed") = {6};
Physical Curve("injector") = {3, 9};
Physical Curve("chamber") = {5, 8, 10};
Physical Curve("axis") = {1, 2};
Physical Surface("fluid") = {1:3};
