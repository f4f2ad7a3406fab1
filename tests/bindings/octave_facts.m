% The Octave function, against closed forms.
1;

function fact(holds, name)
    persistent count = 0;
    verdicts = {'not ok', 'ok'};
    printf('%s %d - %s\n', verdicts{1 + all(holds(:))}, ++count, name);
    fflush(stdout);
end

function caught = failure(varargin)
    caught = struct('identifier', '', 'message', '');
    try
        nsdquad(varargin{:});
    catch caught
    end
end

printf('1..23\n');
line = {'g', 'x', 'domain', 'interval(0,1)'};
exact = @(omega) (exp(1i * omega) - 1) ./ (1i * omega);
near = @(value, expected) abs(value - expected) <= 1e-14 * abs(expected);

[value, info] = nsdquad('f', 'y*cos(x)/r', 'g', 'r', 'domain', 'box(0,1,0,2)', 'omega', 100);
fact(near(value, -4.4579964352596535e-4 - 1.6713706870459702e-3i), 'the duct has its reference value');
fact(info.ok && info.certified && info.error < 2e-33 && strncmp(info.re, '-4.457996435259653543776710544', 30), ...
     'its 30 proven digits come as text');

omegas = [1, -10, 100; 1e3, 1e6, 1e9 + 0.1];
values = nsdquad(line{:}, 'omega', omegas);
fact(isequal(size(values), [2, 3]) && all(near(values(:), exact(omegas(:)))), ...
     'an array of omega, taken exactly, gives an array of its shape');
fact(near(nsdquad(line{:}, 'omega', {'pi', '1/4'}), exact([pi, 0.25])), 'omega may be expressions');
fact(near(nsdquad(line{:}, 'f', '-a', 'let', struct('a', 2 - 1i), 'omega', 5), (1i - 2) * exact(5)), ...
     'a named value may be complex');
fact(near(nsdquad('f', '1/r', 'g', 'r', 'domain', 'disc(0.5,2,1)', 'centre', [0.5, 2], 'omega', 40), ...
          2 * pi * exact(40)), 'a centre may be a vector');

mesh = [tempname() '.stl'];
file = fopen(mesh, 'w');
fprintf(file, 'solid\nfacet normal 0 0 0\nouter loop\n%s\nendloop\nendfacet\nendsolid\n', ...
        'vertex 0 0 0 vertex 1 0 0 vertex 1 3 4');
fclose(file);
values = nsdquad('f', 'nz/x', 'g', 'x', 'domain', ['mesh("' mesh '")'], 'omega', [5, 50, 500]);
delete(mesh);
fact(near(values, 3 * exact([5, 50, 500])), 'a domain may be a mesh');

lossy = [3 + 2i, 10, 100 + 0.1i, -5i];
fact(all(near(nsdquad(line{:}, 'omega', lossy), exact(lossy))), 'an array of omega may be complex');
fact(near(nsdquad('f', 'exp(1e6*i*x)', 'domain', 'interval(0,1)'), exact(1e6)), 'g and omega may be left out');
fact(near(nsdquad('f', '1/x', 'domain', 'contour(1,i,-1,-i,1)'), 2i * pi), 'the domain may be a contour');
fact(near(nsdquad('f', 'poles/x', 'domain', 'interval(-1,2)', 'poles', 'principal', 'let', struct('poles', 3)), ...
          3 * log(2)), 'poles gives a principal value, beside a name of that spelling');

[~, plain] = nsdquad(line{:}, 'omega', 50, 'mode', 'double', 'digits', 10);
[~, bounded] = nsdquad(line{:}, 'omega', 50, 'mode', 'double', 'bound', true);
fact(~plain.certified && bounded.certified, 'double mode is certified only with a bound');

caught = failure(line{:}, 'f', 'wobble(x)', 'omega', 1);
fact(strcmp(caught.identifier, 'nsdquad:input') && ~isempty(strfind(caught.message, 'wobble')), ...
     'bad input raises an error that names the cause');
caught = failure(line{:}, 'f', 'x''; touch marker; ''$(touch marker)', 'omega', 1);
fact(strcmp(caught.identifier, 'nsdquad:input') && ~exist('marker', 'file'), 'the shell interprets no argument');

caught = failure(line{:}, 'f', '1/(x-0.5)', 'omega', 3);
fact(strcmp(caught.identifier, 'nsdquad:accuracy'), 'an integral without a value raises an error');
warning('off', 'nsdquad:accuracy');
[~, info] = nsdquad(line{:}, 'f', '1/(x-0.5)', 'omega', 3);
fact(~info.ok && ~info.certified && ~isempty(info.message), 'with a second output, that output says why');

printed = evalc('[values, info] = nsdquad(line{:}, ''omega'', [3, 4], ''let'', struct(''k'', 1));');
[~, identifier] = lastwarn();
fact(strcmp(identifier, 'nsdquad:slip') && numel(strfind(printed, '''k'' is unused')) == 1 && ...
     all(near(values, exact([3, 4]))), 'a slip gives one warning and the same values');
fact(isempty([info.message]), 'a slip is no part of the message');
printed = evalc('values = nsdquad(line{:}, ''omega'', {''3'', ''k'', ''5''}, ''let'', struct(''k'', 4));');
fact(isempty(printed) && all(near(values, exact([3, 4, 5]))), 'a name that any omega uses gives no warning');

omegas = 1 + (1:3000)' / 7;
started = tic();
[values, info] = nsdquad(line{:}, 'omega', omegas, 'mode', 'double', 'abs_tol', 1e-13);
together = toc(started);
started = tic();
singles = arrayfun(@(omega) nsdquad(line{:}, 'omega', omega, 'mode', 'double', 'abs_tol', 1e-13), omegas(1:100:end));
fact(isequal(values(1:100:end), singles) && all(abs(values - exact(omegas)) < 1e-12) && ~any([info.certified]), ...
     'an array too long for one command line has the values of single calls');
fact(together < 100 * toc(started) / 2, 'it takes far less time than they would');

moving = {'f', '1/(x-omega)', 'g', 'x', 'domain', 'interval(0,1)'};
[~, info] = nsdquad(moving{:}, 'omega', [2, 0.5, 3]);
[~, short] = nsdquad(moving{:}, 'omega', 0.5);
[~, good] = nsdquad(moving{:}, 'omega', 3);
fact(~short.ok && good.certified && isequal(info(2:3), [short, good]), ...
     'a row that falls short, and the next, have the info of single calls');
refused = @(omega) isequal(failure(line{:}, 'omega', {1, 2, omega}).message, failure(line{:}, 'omega', omega).message) ...
                   && strcmp(failure(line{:}, 'omega', omega).identifier, 'nsdquad:input');
fact(cellfun(refused, {NaN, 'wobble', '3,4', '2i', '', 1e305}), 'a bad omega in an array has the error of a single call');
